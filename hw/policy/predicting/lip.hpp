#pragma once

#include "hw/policy/parts/recency.hpp"

namespace dicecache {

/// The LRU insertion policy of Qureshi et al.
class Lip final : public RecencyPolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "lip";
    info.usage = "lip";
    info.summary = "As lru, but a new line is the next to go unless it is hit";
    info.random_bits = "0";
    info.guarantee = "unbounded";
    info.has_rtl = true;
    return info;
  }

  Lip(const Spec& /*spec*/, const CacheConfig& cache) : RecencyPolicy(cache) {
    traits_.randomized = false;
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    make_oldest(state, way);
  }
};

}  // namespace dicecache
