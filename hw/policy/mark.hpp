#pragma once

#include "hw/policy/parts/marking.hpp"
#include "hw/policy/policy.hpp"
#include "hw/policy/wide/wide_mark.hpp"

namespace dicecache {

/// The randomized marking algorithm of Fiat et al., which Raghavan and Snir call RFWF.
class Mark final : public MarkingPolicy {
 public:
  static constexpr unsigned kPlanCycles = 3;
  static constexpr unsigned kPickCycles = 2;

  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "mark";
    info.usage = "mark";
    info.summary = "Evicts a random line among those not used in this phase";
    info.random_bits = "up to log2 k";
    info.guarantee = "2 H_k - 1";
    info.has_rtl = true;
    info.make_wide = wide_form<WideMark>;
    return info;
  }

  Mark(const Spec& /*spec*/, const CacheConfig& cache) : MarkingPolicy(cache) {
    traits_.plan_cycles = kPlanCycles;
    traits_.pick_cycles = kPickCycles;
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& dice) const override {
    return draw_victim(marks(state), allowed_in(miss), dice);
  }

  static unsigned draw_victim(WayMask& marks, WayMask allowed, Dice& dice) {
    const WayMask unmarked = unmarked_ways(marks, allowed);
    return nth_one(unmarked, dice.pick(count_ones(unmarked)));
  }
};

}  // namespace dicecache
