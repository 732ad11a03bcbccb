#pragma once

#include "hw/policy/parts/marking.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Not recently used: `mark` without the dice.
class Nru final : public MarkingPolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "nru";
    info.usage = "nru";
    info.summary = "Evicts the lowest way not used in this phase";
    info.random_bits = "0";
    info.guarantee = "k";
    info.has_rtl = true;
    return info;
  }

  Nru(const Spec& /*spec*/, const CacheConfig& cache) : MarkingPolicy(cache) {
    traits_.randomized = false;
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& /*dice*/) const override {
    return lowest_one(unmarked_ways(marks(state), allowed_in(miss)));
  }
};

}  // namespace dicecache
