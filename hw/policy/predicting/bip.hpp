#pragma once

#include "hw/policy/parts/recency.hpp"
#include "hw/policy/parts/throttle.hpp"

namespace dicecache {

/// The bimodal insertion policy of Qureshi et al.
class Bip final : public RecencyPolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "bip";
    info.options = {"throttle", "thrifty"};
    info.usage = "bip[:throttle=N:thrifty=1]";
    info.summary = "As lip, but one new line in N (32) enters as in lru";
    info.random_bits = "log2 N";
    info.guarantee = "grows with N";
    info.has_rtl = true;
    return info;
  }

  Bip(const Spec& spec, const CacheConfig& cache)
      : RecencyPolicy(cache), throttle_(throttle_of(spec, traits_)) {}

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& dice) const override {
    if (dice.toss(throttle_)) {
      on_hit(state, way);
    } else {
      make_oldest(state, way);
    }
  }

 private:
  Coin throttle_;
};

}  // namespace dicecache
