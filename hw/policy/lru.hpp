#pragma once

#include <cstdint>

#include "hw/policy/parts/ages.hpp"
#include "hw/policy/policy.hpp"
#include "hw/policy/wide/wide_lru.hpp"

namespace dicecache {

/// Least recently used. The ages are always a permutation of 0 to k - 1, empty ways included.
class Lru final : public Policy {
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

  Lru(const Spec& /*spec*/, const CacheConfig& cache)
      : Policy(cache), age_(layout_.add_array<std::uint8_t>("age", ways(), bits_for(ways()))) {
    traits_.randomized = false;
    traits_.ignores_repeats = true;
  }

  void on_hit(SetState state, unsigned way) const override {
    std::uint8_t* age = state[age_];
    grow_older(age, ways(), age[way]);
    make_youngest(age, way);
  }

  unsigned choose_victim(SetState state, const Miss& /*miss*/, Dice& /*dice*/) const override {
    return find_age(state[age_], ways(), ways() - 1);
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    on_hit(state, way);
  }

 private:
  void initialize(SetState state) const override { start_ages(state[age_], ways()); }

  RegisterArray<std::uint8_t> age_;
};

}  // namespace dicecache
