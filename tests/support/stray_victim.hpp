#pragma once

#include <memory>
#include <string>

#include "hw/policy/registry.hpp"

namespace dicecache::test {

/// Its victim is no way: the one after the last, or -1.
template <bool kIsNegative>
class StrayVictim final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = kIsNegative ? "below" : "beyond";
    info.make_wide = wide_form<Wide>;
    return info;
  }

  /// What a cache of so many ways must say of it, from the end of its name on.
  static std::string complaint(unsigned ways) {
    return info().name + "' chose " + (kIsNegative ? "-1" : std::to_string(ways)) +
           " as its victim";
  }

  StrayVictim(const Spec& /*spec*/, const CacheConfig& cache) : Policy(cache) {}

  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& /*dice*/) const override {
    return kIsNegative ? ~0U : ways();
  }

 private:
  class Wide final : public WidePolicy {
   public:
    explicit Wide(const CacheConfig& cache) : WidePolicy(cache) {}
    std::uint32_t choose_victim(std::uint32_t /*set*/, Dice& /*dice*/) override {
      return kIsNegative ? ~0U : ways();
    }
    std::uint64_t state_bits_per_set() const override { return 0; }
  };
};

}  // namespace dicecache::test
