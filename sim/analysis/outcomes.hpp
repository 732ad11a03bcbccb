#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/policy/policy.hpp"
#include "sim/analysis/fraction.hpp"
#include "sim/analysis/random_bits.hpp"

namespace dicecache {

/// Follows a miss in the policy's own code through every outcome of its draws, and calls
/// visit(chance, way filled, state after). Throws InputError for a draw too wide to follow.
/// Adds the mean of the random bits that it takes to `bits`, if that is given.
template <class Number = Fraction, class Visit>
void for_each_fill(const Policy& policy, const StateStore& before, const Miss& miss,
                   const Visit& visit, double* bits = nullptr) {
  constexpr std::uint32_t kWidestDraw = 1U << 16U;
  std::vector<std::uint32_t> values;
  const auto follow = [&](const auto& self, const Number& chance, double share) -> void {
    StateStore after = before;
    ScriptedDice dice(values);
    const unsigned way = place_line(policy, after[0], miss, dice);
    const std::uint32_t range = dice.wanted_range();
    if (range == 0) {
      visit(chance, way, after);
      return;
    }
    if (range > kWidestDraw) {
      throw InputError(
          "the policy draws from " + std::to_string(range) +
          " values, and exact analysis follows at most 65,536; use smaller miss costs");
    }
    if (bits != nullptr) {
      *bits += share *
               (dice.wants_thrifty_toss() ? mean_thrifty_toss_bits(range) : mean_draw_bits(range));
    }
    const Number each = chance / range;
    for (std::uint32_t value = 0; value < range; ++value) {
      values.push_back(value);
      self(self, each, share / range);
      values.pop_back();
    }
  };
  follow(follow, Number(1U), 1);
}

}  // namespace dicecache
