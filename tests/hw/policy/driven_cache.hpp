#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "tests/hw/policy/one_set.hpp"

namespace dicecache::test {

struct LineUse {
  std::uint32_t set = 0;
  std::uint64_t tag = 0;
  std::uint64_t program_counter = 0;
};

/// Several sets under one policy.
class DrivenCache {
 public:
  DrivenCache(std::unique_ptr<Policy> policy, std::uint32_t sets, std::uint64_t seed = 1)
      : policy_(std::move(policy)), dice_(seeded(seed)) {
    policy_->start(dice_);
    for (std::uint32_t set = 0; set < sets; ++set) {
      sets_.emplace_back(*policy_, set);
    }
  }

  DrivenCache(std::string_view spelling, const CacheConfig& cache, std::uint64_t seed = 1)
      : DrivenCache(make_policy(spelling, cache), cache.sets, seed) {}

  OneSet::Served request(const LineUse& use) {
    const OneSet::Served served = sets_[use.set].request(use.tag, dice_, use.program_counter);
    misses_ += served.missed ? 1 : 0;
    return served;
  }

  OneSet& set(std::uint32_t index) { return sets_[index]; }
  const Policy& policy() const { return *policy_; }
  std::uint64_t misses() const { return misses_; }
  std::uint64_t random_bits() const { return dice_.random_bits(); }

 private:
  std::unique_ptr<Policy> policy_;
  Sampler dice_;
  std::vector<OneSet> sets_;
  std::uint64_t misses_ = 0;
};

/// Stretches of loops, scans and draws, each over its own number of lines.
inline std::vector<LineUse> changing_trace(const CacheConfig& cache, unsigned length,
                                           std::uint64_t seed) {
  Sampler dice = seeded(seed);
  std::vector<LineUse> trace;
  while (trace.size() < length) {
    const unsigned lines = cache.ways + (dice.draw(2) == 0 ? 1 : dice.draw(4 * cache.ways));
    const unsigned kind = dice.draw(4);
    const std::uint64_t first = dice.draw(3) == 0 ? scramble(trace.size()) >> 20U : 0;
    const unsigned stretch = 1 + dice.draw(length / 4);
    for (unsigned turn = 0; turn < stretch; ++turn) {
      const unsigned round = turn / cache.sets;
      const unsigned scanned = kind == 0 ? round : round % lines;
      const std::uint64_t tag = first + (kind == 1 ? dice.draw(lines) : scanned);
      trace.push_back({turn % cache.sets, tag, scramble((4 * (tag % 3)) + kind)});
    }
  }
  return trace;
}

}  // namespace dicecache::test
