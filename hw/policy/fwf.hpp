#pragma once

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Flush when full. The cache's valid bits are all the state that it needs.
class Fwf final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "fwf";
    info.usage = "fwf";
    info.summary = "Empties the whole set when a miss finds it full";
    info.random_bits = "0";
    info.guarantee = "k";
    info.has_rtl = true;
    info.needs_own_victim = true;
    return info;
  }

  Fwf(const Spec& /*spec*/, const CacheConfig& cache) : Policy(cache) {
    traits_.randomized = false;
    traits_.ignores_repeats = true;
    traits_.flushes_set = true;
  }

  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& /*dice*/) const override {
    return 0;
  }
};

}  // namespace dicecache
