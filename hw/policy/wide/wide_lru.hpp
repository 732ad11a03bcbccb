#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/policy/wide/wide_policy.hpp"

namespace dicecache {

/// Each set's ways form a ring in order of use, in which the newest comes just before the oldest.
class WideLru final : public WidePolicy {
 public:
  explicit WideLru(const CacheConfig& cache) : WidePolicy(cache) {}

  void clear() override {
    links_.resize(first_of(sets()));
    for (std::size_t slot = 0; slot < links_.size(); ++slot) {
      const auto way = static_cast<std::uint32_t>(slot % ways());
      links_[slot] = {(way + ways() - 1) % ways(), (way + 1) % ways()};
    }
    oldest_.assign(sets(), 0);
  }

  void on_use(std::uint32_t set, std::uint32_t way) override {
    Link* const links = &links_[first_of(set)];
    std::uint32_t& oldest = oldest_[set];
    if (way == oldest) {
      oldest = links[way].newer;
      return;
    }
    links[links[way].older].newer = links[way].newer;
    links[links[way].newer].older = links[way].older;
    links[way] = {links[oldest].older, oldest};
    links[links[way].older].newer = way;
    links[oldest].older = way;
  }

  std::uint32_t choose_victim(std::uint32_t set, Dice& /*dice*/) override { return oldest_[set]; }

  std::uint64_t state_bits_per_set() const override {
    return std::uint64_t{ways()} * bits_for(ways());
  }

 private:
  struct Link {
    std::uint32_t older;
    std::uint32_t newer;
  };

  std::vector<Link> links_;
  std::vector<std::uint32_t> oldest_;
};

}  // namespace dicecache
