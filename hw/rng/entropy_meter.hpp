#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "hw/rng/rng_config.hpp"

namespace dicecache {

/// Sums the entropy of draws: the floor under the bits that any sampler needs on average.
class EntropyMeter {
 public:
  explicit EntropyMeter(const RngConfig& config)
      : most_outcomes_(
            config.steps_once_a_draw() ? 2 : bit(config.draw_bits != 0 ? config.draw_bits : 32)) {}

  void add_draw(std::uint32_t range) { add_draws(range, 1); }

  void add_draws(std::uint32_t range, std::uint64_t count) {
    const std::uint64_t outcomes = std::min<std::uint64_t>(range, most_outcomes_);
    if (outcomes < small_draws_.size()) {
      small_draws_[outcomes] += count;
    } else {
      untallied_bits_ += static_cast<double>(count) * std::log2(outcomes);
    }
  }

  /// Of a coin of 1 in `range`.
  void add_toss(std::uint32_t range) {
    if (range != coin_range_) {
      untallied_bits_ += toss_bits();
      coin_range_ = range;
      tosses_ = 0;
    }
    ++tosses_;
  }

  double bits() const {
    double total = untallied_bits_ + toss_bits();
    for (std::uint32_t range = 2; range < small_draws_.size(); ++range) {
      total += static_cast<double>(small_draws_[range]) * std::log2(range);
    }
    return total;
  }

  void clear() {
    small_draws_ = {};
    untallied_bits_ = 0;
    tosses_ = 0;
  }

 private:
  double toss_bits() const {
    const double heads = 1.0 / coin_range_;
    return -static_cast<double>(tosses_) *
           ((heads * std::log2(heads)) + ((1 - heads) * std::log2(1 - heads)));
  }

  /// A draw has no more entropy than the bits that it takes.
  std::uint64_t most_outcomes_;
  // Tallied by range, so that no logarithm and no rounding falls on each draw.
  std::array<std::uint64_t, 200> small_draws_{};
  double untallied_bits_ = 0;
  std::uint32_t coin_range_ = 2;
  std::uint64_t tosses_ = 0;
};

}  // namespace dicecache
