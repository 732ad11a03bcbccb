#pragma once

#include "hw/policy/marking.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Not recently used: `mark` without the dice.
class Nru final : public MarkingPolicy {
 public:
  static PolicyInfo info() {
    return {"nru", {}, "nru", "Evicts the lowest way not used in this phase", "0", "k", true};
  }

  Nru(const Spec& /*spec*/, const CacheConfig& cache) : MarkingPolicy(cache) {
    traits_.randomized = false;
  }

  unsigned choose_victim(SetState state, const Miss& /*miss*/, Dice& /*dice*/) const override {
    return lowest_one(unmarked_ways(state));
  }
};

}  // namespace dicecache
