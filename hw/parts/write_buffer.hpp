#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>

#include "hw/axi_pins.hpp"
#include "hw/controller_config.hpp"
#include "hw/overlap_pins.hpp"

namespace dicecache {

/// The AW, W and B channels with several writes in flight. They have one ID, so memory keeps their
/// order. A write takes a slot as soon as it is decided on, and keeps it until memory has answered.
/// Its data comes later, and always finds room.
class WriteBuffer {
 public:
  struct Slot {
    std::uint64_t address;
    unsigned beats;
    std::uint32_t prot;
  };

  struct Beat {
    std::uint64_t data;
    std::uint32_t strobes;
    bool is_last;
  };

  WriteBuffer(AxiMasterPorts& bus, OverlapPorts& pins, const ControllerConfig& config,
              unsigned slots)
      : bus_(&bus),
        pins_(&pins),
        word_bytes_(config.word_bytes()),
        offset_bits_(config.cache.offset_bits()),
        most_slots_(slots) {}

  void reset() {
    slots_.clear();
    beats_.clear();
    begun_ = addressed_ = 0;
    is_in_burst_ = has_lost_ = false;
    bus_->bready.write(true);
    bus_->awsize.write(lowest_one(word_bytes_));
    bus_->awburst.write(axi::kBurstIncr);
    drive();
  }

  bool has_room() const { return slots_.size() < most_slots_; }
  bool is_idle() const { return slots_.empty(); }

  bool holds_line_of(std::uint64_t address) const {
    return std::any_of(slots_.begin(), slots_.end(), [&](const Slot& slot) {
      return (slot.address ^ address) >> offset_bits_ == 0;
    });
  }

  void reserve(const Slot& slot) { slots_.push_back(slot); }

  /// Whether all that has had data is answered, and any error told.
  bool is_drained() const { return begun_ == 0 && !has_lost_; }
  /// For one cycle after an error.
  bool has_lost() const { return has_lost_; }

  /// With the next beat of data, in the order of the slots.
  void tick(const std::optional<Beat>& beat) {
    if (slots_.empty() && !has_lost_) {
      return;
    }
    addressed_ += addressed_ != begun_ && bus_->awready.read() ? 1U : 0U;
    if (!beats_.empty() && bus_->wready.read()) {
      beats_.pop_front();
    }
    has_lost_ = bus_->bvalid.read() && axi::is_error(bus_->bresp.read());
    if (bus_->bvalid.read() && addressed_ != 0) {
      pins_->lost_addr.write(slots_.front().address);
      slots_.pop_front();
      --addressed_;
      --begun_;
    }
    if (beat) {
      begun_ += is_in_burst_ ? 0 : 1;
      is_in_burst_ = !beat->is_last;
      beats_.push_back(*beat);
    }
    drive();
  }

 private:
  void drive() {
    pins_->write_lost.write(has_lost_);
    bus_->awvalid.write(addressed_ != begun_);
    if (addressed_ != begun_) {
      bus_->awaddr.write(slots_[addressed_].address);
      bus_->awlen.write(slots_[addressed_].beats - 1);
      bus_->awprot.write(slots_[addressed_].prot);
    }
    bus_->wvalid.write(!beats_.empty());
    if (!beats_.empty()) {
      bus_->wdata.write(beats_.front().data);
      bus_->wstrb.write(beats_.front().strobes);
      bus_->wlast.write(beats_.front().is_last);
    }
  }

  AxiMasterPorts* bus_;
  OverlapPorts* pins_;
  unsigned word_bytes_;
  unsigned offset_bits_;
  unsigned most_slots_;
  std::deque<Slot> slots_;
  std::deque<Beat> beats_;
  /// How many of the first slots have had data, and have given their address.
  std::size_t begun_ = 0;
  std::size_t addressed_ = 0;
  bool is_in_burst_ = false;
  bool has_lost_ = false;
};

}  // namespace dicecache
