#pragma once

#include "hw/policy/parts/rereference.hpp"

namespace dicecache {

/// Static re-reference interval prediction.
class Srrip final : public RereferencePolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "srrip";
    info.usage = "srrip";
    info.summary = "Keeps 2-bit ages, and lets new lines in nearly old";
    info.random_bits = "0";
    info.guarantee = "4, 7, 10 at k = 2, 3, 4";
    info.has_rtl = true;
    return info;
  }

  Srrip(const Spec& /*spec*/, const CacheConfig& cache) : RereferencePolicy(cache) {
    traits_.randomized = false;
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    enter_at(state, way, kNearlyOldest);
  }
};

}  // namespace dicecache
