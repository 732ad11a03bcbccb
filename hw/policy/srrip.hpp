#pragma once

#include <algorithm>
#include <cstdint>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Static re-reference interval prediction (Jaleel et al.) with 2-bit ages and hit priority.
class Srrip final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "srrip";
    info.usage = "srrip";
    info.summary = "Keeps 2-bit ages, and lets new lines in nearly old";
    info.random_bits = "0";
    info.guarantee = "4, 7, 10 at k = 2, 3, 4";
    info.has_rtl = true;
    return info;
  }

  Srrip(const Spec& /*spec*/, const CacheConfig& cache)
      : Policy(cache), age_(layout_.add_array<std::uint8_t>("age", ways(), bits_for(kOldest + 1))) {
    traits_.randomized = false;
  }

  void on_hit(SetState state, unsigned way) const override { state[age_][way] = 0; }

  unsigned choose_victim(SetState state, const Miss& /*miss*/, Dice& /*dice*/) const override {
    std::uint8_t* age = state[age_];
    const auto victim = static_cast<unsigned>(std::max_element(age, age + ways()) - age);
    const unsigned wait = kOldest - age[victim];
    for (unsigned way = 0; way < ways(); ++way) {
      age[way] = static_cast<std::uint8_t>(age[way] + wait);
    }
    return victim;
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    state[age_][way] = kOldest - 1;
  }

 private:
  static constexpr unsigned kOldest = 3;

  RegisterArray<std::uint8_t> age_;
};

}  // namespace dicecache
