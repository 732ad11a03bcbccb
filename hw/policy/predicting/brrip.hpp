#pragma once

#include "hw/policy/parts/rereference.hpp"
#include "hw/policy/parts/throttle.hpp"

namespace dicecache {

/// Bimodal re-reference interval prediction.
class Brrip final : public RereferencePolicy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "brrip";
    info.options = {"throttle", "thrifty"};
    info.usage = "brrip[:throttle=N:thrifty=1]";
    info.summary = "As srrip, but all new lines but one in N (32) enter old";
    info.random_bits = "log2 N";
    info.guarantee = "grows with N";
    info.has_rtl = true;
    return info;
  }

  Brrip(const Spec& spec, const CacheConfig& cache)
      : RereferencePolicy(cache), throttle_(throttle_of(spec, traits_)) {}

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& dice) const override {
    enter_at(state, way, dice.toss(throttle_) ? kNearlyOldest : kOldest);
  }

 private:
  Coin throttle_;
};

}  // namespace dicecache
