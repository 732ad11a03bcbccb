#pragma once

#include <cstdint>
#include <vector>

#include "hw/policy/wide/wide_policy.hpp"

namespace dicecache {

class WideFifo final : public WidePolicy {
 public:
  explicit WideFifo(const CacheConfig& cache) : WidePolicy(cache) {}

  void clear() override { next_.assign(sets(), 0); }

  std::uint32_t choose_victim(std::uint32_t set, Dice& /*dice*/) override {
    const std::uint32_t victim = next_[set];
    next_[set] = victim + 1 == ways() ? 0 : victim + 1;
    return victim;
  }

  std::uint64_t state_bits_per_set() const override { return bits_for(ways()); }

 private:
  std::vector<std::uint32_t> next_;
};

}  // namespace dicecache
