#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

#include "hw/policy/parts/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Equitable as Chrobak and Noga bound it: on reaching ceil(5 k^2 H_k) tracked lines, a set forgets
/// everything but what it holds.
class EquitableOriginal final : public LayeredPolicy<std::uint32_t> {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "equitable-original";
    info.usage = "equitable-original";
    info.summary = "The first published Equitable, which tracks up to 5 k^2 H_k lines";
    info.random_bits = "log2 of the lines tracked";
    info.guarantee = "H_k";
    info.has_rtl = false;
    info.needs_own_victim = true;
    return info;
  }

  EquitableOriginal(const Spec& /*spec*/, const CacheConfig& cache)
      : LayeredPolicy(cache, restart_size(cache.ways) - cache.ways) {}

  /// ceil(5 k^2 H_k), in whole numbers over the denominator lcm(1..k), which is under 2^90.
  static unsigned restart_size(unsigned ways) {
    __extension__ using Wide = unsigned __int128;
    Wide denominator = 1;
    for (unsigned term = 2; term <= ways; ++term) {
      denominator *= term / std::gcd(static_cast<unsigned>(denominator % term), term);
    }
    Wide numerator = 0;
    for (unsigned term = 1; term <= ways; ++term) {
      numerator += denominator / term * 5 * ways * ways;
    }
    return static_cast<unsigned>((numerator + denominator - 1) / denominator);
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& dice) const override {
    LayeredPolicy::on_fill(state, way, miss, dice);
    if (free_bookmark(state) == kNone) {
      restart(state, dice);
    }
  }

 private:
  void restart(SetState state, Dice& dice) const {
    free_bookmarks(state);
    // Each line gets a layer of its own, in the order that the layers had.
    std::uint8_t* layer = way_layers(state);
    std::array<std::pair<std::uint8_t, unsigned>, CacheConfig::kMaxWays> order{};
    for (unsigned way = 0; way < ways(); ++way) {
      order[way] = {layer[way], way};
    }
    std::sort(order.begin(), order.begin() + ways());
    for (unsigned place = 0; place < ways(); ++place) {
      layer[order[place].second] = static_cast<std::uint8_t>(place);
      std::swap(ranks(state)[place], ranks(state)[dice.draw(place + 1)]);
    }
  }
};

}  // namespace dicecache
