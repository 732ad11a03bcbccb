#pragma once

#include "hw/policy/policy.hpp"

namespace dicecache {

/// No memory at all: any way is as likely a victim as any other.
class Random final : public Policy {
 public:
  static PolicyInfo info() {
    return {"random", {}, "random", "Evicts any way with equal chance", "log2 k", "k", true};
  }

  Random(const Spec& /*spec*/, const CacheConfig& cache) : Policy(cache) {
    traits_.ignores_repeats = true;
  }

  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& dice) const override {
    return dice.draw(ways());
  }
};

}  // namespace dicecache
