#pragma once

#include <cstdint>
#include <numeric>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Raghavan and Snir's HARMONIC (Theorem 7): a line is evicted with chance proportional to 1/cost.
/// Scaled by the least common multiple of the costs, those chances are whole weights.
class Harmonic final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "harmonic";
    info.usage = "harmonic";
    info.summary = "Evicts at random, sparing lines that cost more to miss";
    info.random_bits = "log2 of the set's weight";
    info.guarantee = "k, in miss cost";
    info.has_rtl = true;
    return info;
  }

  Harmonic(const Spec& spec, const CacheConfig& cache) : Policy(cache), cache_(cache) {
    for (const MissCosts::Region& region : cache.miss_costs.regions()) {
      scale_ = std::lcm(scale_, region.cost);
      if (scale_ * ways() > Dice::kMaxRange) {
        spec.reject(
            "the ways times the least common multiple of the miss costs exceed 2^30; "
            "round the costs so that they share factors");
      }
    }
    traits_.ignores_repeats = true;
    traits_.reads_miss_costs = true;
    // The hardware weighs one way a cycle, once for the total and once to find the victim.
    traits_.plan_cycles = ways() + 2;
    traits_.pick_cycles = ways() + 2;
  }

  /// The weight of a line that costs 1.
  std::uint64_t scale() const { return scale_; }

  unsigned choose_victim(SetState /*state*/, const Miss& miss, Dice& dice) const override {
    std::uint32_t total = 0;
    for (unsigned way = 0; way < ways(); ++way) {
      total += weight(miss, way);
    }
    std::uint32_t rest = dice.draw(total);
    unsigned victim = 0;
    while (rest >= weight(miss, victim)) {
      rest -= weight(miss, victim++);
    }
    return victim;
  }

 private:
  std::uint32_t weight(const Miss& miss, unsigned way) const {
    const std::uint64_t address = cache_.line_address(miss.way_tags[way], miss.set);
    return static_cast<std::uint32_t>(scale_ / cache_.miss_costs.of(address));
  }

  CacheConfig cache_;
  std::uint64_t scale_ = 1;
};

}  // namespace dicecache
