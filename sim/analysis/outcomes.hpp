#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/policy/policy.hpp"
#include "sim/analysis/fraction.hpp"
#include "sim/analysis/random_bits.hpp"
#include "sim/analysis/word_bias.hpp"

namespace dicecache {

/// Follows a miss in the policy's own code through every outcome of its draws, and calls
/// visit(chance, way filled, state after). Throws InputError for a draw too wide to follow.
/// Adds the mean of the random bits that it takes to `bits`, if that is given. `draw_bits` is as
/// in RngConfig.
template <class Number = Fraction, class Visit>
void for_each_fill(const Policy& policy, const StateStore& before, const Miss& miss,
                   unsigned draw_bits, const Visit& visit, double* bits = nullptr) {
  constexpr std::uint32_t kWidestDraw = 1U << 16U;
  std::vector<std::uint32_t> values;
  const auto follow = [&](const auto& self, const Number& chance, double share) -> void {
    StateStore after = before;
    ScriptedDice dice(values, draw_bits != 0);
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
    const auto follow_value = [&](std::uint32_t value, const Number& its_chance, double its_share) {
      values.push_back(value);
      self(self, its_chance, its_share);
      values.pop_back();
    };
    if (bits != nullptr) {
      const double of_fair =
          dice.wants_thrifty_toss() ? mean_thrifty_toss_bits(range) : mean_draw_bits(range);
      *bits += share * (draw_bits != 0 ? draw_bits : of_fair);
    }
    if (draw_bits == 0) {
      const Number each = chance / range;
      for (std::uint32_t value = 0; value < range; ++value) {
        follow_value(value, each, share / range);
      }
      return;
    }
    // In two steps, since 2^32 fits no divisor.
    const auto half = static_cast<std::uint32_t>(bit(draw_bits - 1));
    const Number of_a_word = chance / half / 2U;
    for (std::uint32_t value = 0; value < range; ++value) {
      if (const std::uint64_t words = words_for_value(value, range, draw_bits); words != 0) {
        follow_value(value, of_a_word * static_cast<Number>(words),
                     share * static_cast<double>(words) / half / 2);
      }
    }
  };
  follow(follow, Number(1U), 1);
}

}  // namespace dicecache
