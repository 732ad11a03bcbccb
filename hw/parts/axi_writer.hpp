#pragma once

#include <cstdint>

#include "hw/axi_pins.hpp"
#include "hw/controller_config.hpp"

namespace dicecache {

/// The AW, W and B channels: writes a line or one word. AW and W do not wait for each other.
class AxiWriter {
 public:
  AxiWriter(AxiMasterPorts& bus, const ControllerConfig& config)
      : bus_(&bus), word_bytes_(config.word_bytes()) {}

  void reset() {
    busy_ = false;
    bus_->awvalid.write(false);
    bus_->wvalid.write(false);
    bus_->bready.write(false);
    bus_->awsize.write(lowest_one(word_bytes_));
    bus_->awburst.write(axi::kBurstIncr);
    bus_->awprot.write(0);
  }

  /// `words` must stay as they are until the write is over.
  void start(std::uint64_t address, const std::uint64_t* words, unsigned beats,
             std::uint32_t strobes) {
    busy_ = true;
    next_word_ = words;
    beats_left_ = beats;
    bus_->awaddr.write(address);
    bus_->awlen.write(beats - 1);
    bus_->awvalid.write(true);
    bus_->wstrb.write(strobes);
    bus_->bready.write(true);
    offer_beat();
  }

  void tick() {
    if (!busy_) {
      return;
    }
    if (bus_->awready.read()) {
      bus_->awvalid.write(false);
    }
    if (bus_->wvalid.read() && bus_->wready.read()) {
      offer_beat();
    }
    if (bus_->bvalid.read()) {
      busy_ = false;
      failed_ = axi::is_error(bus_->bresp.read());
      bus_->bready.write(false);
    }
  }

  bool busy() const { return busy_; }
  bool failed() const { return failed_; }

 private:
  void offer_beat() {
    bus_->wvalid.write(beats_left_ > 0);
    if (beats_left_ > 0) {
      bus_->wdata.write(*next_word_++);
      bus_->wlast.write(--beats_left_ == 0);
    }
  }

  AxiMasterPorts* bus_;
  unsigned word_bytes_;
  const std::uint64_t* next_word_ = nullptr;
  unsigned beats_left_ = 0;
  bool busy_ = false;
  bool failed_ = false;
};

}  // namespace dicecache
