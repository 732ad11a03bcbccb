#pragma once

#include <cstdint>

#include "hw/policy/wide/wide_policy.hpp"

namespace dicecache {

class WideRandom final : public WidePolicy {
 public:
  explicit WideRandom(const CacheConfig& cache) : WidePolicy(cache) {}

  std::uint32_t choose_victim(std::uint32_t /*set*/, Dice& dice) override {
    return dice.pick(ways());
  }

  std::uint64_t state_bits_per_set() const override { return 0; }
};

}  // namespace dicecache
