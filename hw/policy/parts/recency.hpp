#pragma once

#include <cstdint>

#include "hw/policy/parts/ages.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Evicts the last of an order in which a hit makes a line the first. The ages are always a
/// permutation of 0 to k - 1, empty ways included.
class RecencyPolicy : public Policy {
 public:
  void on_hit(SetState state, unsigned way) const final {
    std::uint8_t* age = state[age_];
    grow_older(age, ways(), age[way]);
    make_youngest(age, way);
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& /*dice*/) const final {
    const WayMask allowed = allowed_in(miss);
    return allowed == all_ways() ? find_age(state[age_], ways(), ways() - 1)
                                 : oldest_among(state[age_], allowed);
  }

 protected:
  explicit RecencyPolicy(const CacheConfig& cache)
      : Policy(cache), age_(layout_.add_array<std::uint8_t>("age", ways(), bits_for(ways()))) {
    declare_same_cycle();
  }

  void make_oldest(SetState state, unsigned way) const {
    std::uint8_t* age = state[age_];
    const unsigned before = age[way];
    if (before == ways() - 1) {
      return;
    }
    for (unsigned other = 0; other < ways(); ++other) {
      age[other] = static_cast<std::uint8_t>(age[other] - (age[other] > before ? 1 : 0));
    }
    set_in_word(age, way, ways() - 1);
  }

 private:
  void initialize(SetState state) const final { start_ages(state[age_], ways()); }

  RegisterArray<std::uint8_t> age_;
};

}  // namespace dicecache
