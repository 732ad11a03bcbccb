#pragma once

#include "hw/policy/parts/recency.hpp"
#include "hw/policy/wide/wide_lru.hpp"

namespace dicecache {

/// Least recently used.
class Lru final : public RecencyPolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "lru";
    info.usage = "lru";
    info.summary = "Evicts the line unused for longest";
    info.random_bits = "0";
    info.guarantee = "k";
    info.has_rtl = true;
    info.make_wide = wide_form<WideLru>;
    return info;
  }

  Lru(const Spec& /*spec*/, const CacheConfig& cache) : RecencyPolicy(cache) {
    traits_.randomized = false;
    traits_.ignores_repeats = true;
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    on_hit(state, way);
  }
};

}  // namespace dicecache
