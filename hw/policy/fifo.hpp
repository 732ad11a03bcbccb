#pragma once

#include <cstdint>

#include "hw/policy/policy.hpp"
#include "hw/policy/wide/wide_fifo.hpp"

namespace dicecache {

/// First in, first out, as a round-robin counter that moves with each eviction.
class Fifo final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "fifo";
    info.usage = "fifo";
    info.summary = "Evicts the ways in turn";
    info.random_bits = "0";
    info.guarantee = "k";
    info.has_rtl = true;
    info.make_wide = wide_form<WideFifo>;
    return info;
  }

  Fifo(const Spec& /*spec*/, const CacheConfig& cache)
      : Policy(cache), next_(layout_.add<std::uint8_t>("next", bits_for(ways()))) {
    declare_same_cycle();
    traits_.randomized = false;
    traits_.ignores_repeats = true;
    traits_.has_fifo_shadow = true;
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& /*dice*/) const override {
    const WayMask allowed = allowed_in(miss);
    const unsigned victim =
        allowed == all_ways() ? state[next_] : next_one_from(allowed, state[next_]);
    // With no branch, since the sets wrap around irregularly.
    state[next_] =
        static_cast<std::uint8_t>((victim + 1) * static_cast<unsigned>(victim + 1 != ways()));
    return victim;
  }

 private:
  Register<std::uint8_t> next_;
};

}  // namespace dicecache
