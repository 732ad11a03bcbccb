#pragma once

#include <cstdint>
#include <vector>

#include "hw/axi_pins.hpp"
#include "hw/controller_config.hpp"
#include "hw/overlap_pins.hpp"

namespace dicecache {

/// The AR and R channels with several refills in flight. Each has an ID and a line's buffer, so
/// their beats may come in any order and never wait. They are handed on in the order of their
/// start.
class Refills {
 public:
  struct Word {
    std::uint64_t data = 0;
    bool failed = false;
  };

  Refills(AxiMasterPorts& bus, OverlapPorts& pins, const ControllerConfig& config, unsigned mshrs)
      : bus_(&bus),
        pins_(&pins),
        word_bytes_(config.word_bytes()),
        words_(config.words_per_line()),
        buffers_(mshrs) {}

  void reset() {
    used_ = oldest_ = 0;
    is_offering_ = is_installing_ = has_word_ = false;
    bus_->arvalid.write(false);
    bus_->rready.write(true);
    bus_->arlen.write(words_ - 1);
    bus_->arsize.write(lowest_one(word_bytes_));
    bus_->arburst.write(axi::kBurstIncr);
  }

  bool has_room() const { return used_ < buffers_.size() && !is_offering_; }
  bool is_idle() const { return used_ == 0; }

  void start(std::uint64_t line_address, std::uint32_t prot) {
    const auto id = static_cast<std::uint32_t>((oldest_ + used_++) % buffers_.size());
    buffers_[id].clear();
    is_offering_ = true;
    bus_->arvalid.write(true);
    bus_->araddr.write(line_address);
    bus_->arprot.write(prot);
    pins_->arid.write(id);
  }

  bool is_installing() const { return is_installing_; }
  /// The words of the oldest refill that have been handed on.
  unsigned installed() const { return installed_; }
  /// The next, which must be taken in this cycle; or null.
  const Word* word() const { return has_word_ ? &buffers_[oldest_][installed_] : nullptr; }
  /// Whether a word has arrived that it is to hand on.
  bool is_handing_on() const { return is_installing_ && installed_ < buffers_[oldest_].size(); }

  /// `installs` starts to hand on the oldest.
  void tick(bool installs) {
    if (is_offering_ && bus_->arready.read()) {
      is_offering_ = false;
      bus_->arvalid.write(false);
    }
    installed_ += has_word_ ? 1 : 0;
    has_word_ = is_handing_on();
    if (bus_->rvalid.read()) {
      buffers_[pins_->rid.read() % buffers_.size()].push_back(
          {bus_->rdata.read(), axi::is_error(bus_->rresp.read())});
    }
    if (is_installing_ && installed_ == words_) {
      is_installing_ = has_word_ = false;
      oldest_ = (oldest_ + 1) % buffers_.size();
      --used_;
    }
    if (installs) {
      is_installing_ = true;
      installed_ = 0;
    }
  }

 private:
  AxiMasterPorts* bus_;
  OverlapPorts* pins_;
  unsigned word_bytes_;
  unsigned words_;
  /// By ID, what has arrived.
  std::vector<std::vector<Word>> buffers_;
  std::size_t oldest_ = 0;
  std::size_t used_ = 0;
  unsigned installed_ = 0;
  bool is_offering_ = false;
  bool is_installing_ = false;
  bool has_word_ = false;
};

}  // namespace dicecache
