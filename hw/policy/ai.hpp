#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Raghavan and Snir's A^i (Theorem 6): a counter supplies the victim's top i bits and chance the
/// rest, so each state bit saves one random bit.
class Ai final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "ai";
    info.options = {"i"};
    info.usage = "ai:i=I";
    info.summary = "Takes 2^I rows of ways in turn, and draws within the row";
    info.random_bits = "log2 k - I";
    info.guarantee = "k";
    info.has_rtl = true;
    info.typical_options = midway_options;
    return info;
  }

  /// About half of the victim's bits from the counter, if the ways divide that far.
  static std::string midway_options(unsigned ways) {
    const unsigned half = std::max(bits_for(ways) / 2, 1U);
    return "i=" + std::to_string(std::min(half, lowest_one(ways)));
  }

  Ai(const Spec& spec, const CacheConfig& cache)
      : Policy(cache),
        row_bits_(read_row_bits(spec, cache.ways)),
        row_length_(ways() >> row_bits_),
        row_(layout_.add<std::uint8_t>("row", row_bits_)) {
    declare_same_cycle();
    traits_.randomized = row_length_ > 1;
    traits_.ignores_repeats = true;
  }

  unsigned row_bits() const { return row_bits_; }

  /// Rows with no allowed way are passed over.
  unsigned choose_victim(SetState state, const Miss& miss, Dice& dice) const override {
    const WayMask allowed = allowed_in(miss);
    if (allowed == all_ways()) {
      return take_row(state, state[row_]) + (row_length_ > 1 ? dice.pick(row_length_) : 0);
    }
    const unsigned first =
        take_row(state, next_one_from(allowed, state[row_] * row_length_) / row_length_);
    const WayMask lines = (allowed >> first) & low_bits(row_length_);
    return first + (row_length_ > 1 ? nth_one(lines, dice.pick(count_ones(lines))) : 0);
  }

 private:
  /// Returns its first way.
  unsigned take_row(SetState state, unsigned row) const {
    state[row_] = static_cast<std::uint8_t>((row + 1) & low_bits(row_bits_));
    return row * row_length_;
  }

  static unsigned read_row_bits(const Spec& spec, unsigned ways) {
    const unsigned most = lowest_one(ways);
    if (spec.value("i") && spec.integer("i", 0, 64) > most) {
      spec.reject("2^i must divide the " + std::to_string(ways) + " ways, so i is from 0 to " +
                  std::to_string(most));
    }
    return static_cast<unsigned>(spec.integer("i", 0, most));
  }

  unsigned row_bits_;
  unsigned row_length_;
  Register<std::uint8_t> row_;
};

}  // namespace dicecache
