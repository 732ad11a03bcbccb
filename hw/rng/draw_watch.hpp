#pragma once

#include <cstdint>
#include <optional>

#include "hw/rng/entropy_meter.hpp"

namespace dicecache {

/// Measures entropy from a cache's pins, which give a draw's range and not whether it is a coin. A
/// guard may draw from as many values as its guide's coin has, but the coin comes last in a miss.
class DrawWatch {
 public:
  /// `coin_range` is the policy's trait.
  DrawWatch(const RngConfig& config, std::uint32_t coin_range)
      : meter_(config), coin_range_(coin_range) {}

  /// Call at each rising edge, with the cache's ControlPins.
  template <class Pins>
  void observe(const Pins& pins) {
    if (!pins.draw_done.read()) {
      return;
    }
    const std::uint64_t miss = pins.read_misses.read() + pins.write_misses.read();
    if (unsettled_miss_ == miss) {
      meter_.add_draw(coin_range_);
    } else if (unsettled_miss_) {
      meter_.add_toss(coin_range_);
    }
    unsettled_miss_.reset();
    if (const std::uint32_t range = pins.draw_range.read(); range == coin_range_) {
      unsettled_miss_ = miss;
    } else {
      meter_.add_draw(range);
    }
  }

  double entropy_bits() const {
    EntropyMeter settled = meter_;
    if (unsettled_miss_) {
      settled.add_toss(coin_range_);
    }
    return settled.bits();
  }

  void clear() {
    meter_.clear();
    unsettled_miss_.reset();
  }

 private:
  EntropyMeter meter_;
  std::uint32_t coin_range_;
  /// The number of the latest draw's miss, if that draw may be its coin and is not yet counted.
  std::optional<std::uint64_t> unsettled_miss_;
};

}  // namespace dicecache
