#pragma once

#include <cstdint>
#include <vector>

#include "hw/axi_pins.hpp"
#include "hw/controller_config.hpp"

namespace dicecache {

/// The AR and R channels: fetches a line into a buffer of its own. With the buffer, a refill never
/// waits for a write-back, which could deadlock a slave that serves one burst at a time, and an
/// error leaves the victim in place.
class AxiReader {
 public:
  AxiReader(AxiMasterPorts& bus, const ControllerConfig& config)
      : bus_(&bus), word_bytes_(config.word_bytes()), line_(config.words_per_line()) {}

  void reset() {
    busy_ = false;
    bus_->arvalid.write(false);
    bus_->rready.write(false);
    bus_->arlen.write(static_cast<std::uint32_t>(line_.size() - 1));
    bus_->arsize.write(lowest_one(word_bytes_));
    bus_->arburst.write(axi::kBurstIncr);
    bus_->arprot.write(0);
  }

  void start(std::uint64_t line_address) {
    busy_ = true;
    failed_ = false;
    beat_ = 0;
    bus_->araddr.write(line_address);
    bus_->arvalid.write(true);
    bus_->rready.write(true);
  }

  void tick() {
    if (!busy_) {
      return;
    }
    if (bus_->arready.read()) {
      bus_->arvalid.write(false);
    }
    if (bus_->rvalid.read()) {
      line_[beat_++ % line_.size()] = bus_->rdata.read();
      failed_ = failed_ || axi::is_error(bus_->rresp.read());
      if (bus_->rlast.read()) {
        busy_ = false;
        bus_->rready.write(false);
      }
    }
  }

  bool busy() const { return busy_; }
  bool failed() const { return failed_; }
  std::uint64_t word(unsigned index) const { return line_[index]; }

 private:
  AxiMasterPorts* bus_;
  unsigned word_bytes_;
  std::vector<std::uint64_t> line_;
  unsigned beat_ = 0;
  bool busy_ = false;
  bool failed_ = false;
};

}  // namespace dicecache
