#pragma once

#include <cstdint>

#include "hw/policy/parts/ages.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Re-reference interval prediction (Jaleel et al.), with 2-bit ages and hit priority. The policies
/// of this family differ in the age of a new line.
class RereferencePolicy : public Policy {
 public:
  void on_hit(SetState state, unsigned way) const override { make_youngest(state[age_], way); }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& /*dice*/) const final {
    std::uint8_t* age = state[age_];
    if (allowed_in(miss) != all_ways()) {
      return choose_among(age, allowed_in(miss));
    }
    unsigned victim = find_age(age, ways(), kOldest);
    while (victim >= ways()) {
      grow_older(age, ways(), kOldest);
      victim = find_age(age, ways(), kOldest);
    }
    return victim;
  }

 protected:
  static constexpr unsigned kOldest = 3;
  static constexpr unsigned kNearlyOldest = 2;

  explicit RereferencePolicy(const CacheConfig& cache)
      : Policy(cache), age_(layout_.add_array<std::uint8_t>("age", ways(), bits_for(kOldest + 1))) {
    declare_same_cycle();
  }

  void enter_at(SetState state, unsigned way, unsigned age) const {
    set_in_word(state[age_], way, age);
  }

 private:
  /// Only the allowed ways grow older.
  static unsigned choose_among(std::uint8_t* age, WayMask allowed) {
    const unsigned victim = oldest_among(age, allowed);
    for (const unsigned ageing = kOldest - age[victim]; allowed != 0; allowed &= allowed - 1) {
      set_in_word(age, lowest_one(allowed), age[lowest_one(allowed)] + ageing);
    }
    return victim;
  }

  RegisterArray<std::uint8_t> age_;
};

}  // namespace dicecache
