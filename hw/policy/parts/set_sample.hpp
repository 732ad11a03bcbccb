#pragma once

#include <algorithm>
#include <cstdint>

#include "hw/base/cache_config.hpp"
#include "hw/base/spec.hpp"

namespace dicecache {

/// The sets that a policy learns from: one in every `sample`, starting with set 0.
class SetSample {
 public:
  /// By default it takes about `wanted_sets`, but never a period below `least_default`.
  struct Rule {
    std::uint32_t wanted_sets;
    std::uint32_t least_default = 1;
    std::uint32_t least = 1;
  };

  SetSample(const Spec& spec, const CacheConfig& cache, Rule rule)
      : period_(static_cast<std::uint32_t>(
            spec.integer("sample", rule.least, CacheConfig::kMaxLines,
                         std::max(rule.least_default, cache.sets / rule.wanted_sets)))),
        sets_((cache.sets + period_ - 1) / period_) {}

  std::uint32_t period() const { return period_; }
  std::uint32_t sets() const { return sets_; }

  /// 0 for a sampled set.
  std::uint32_t place_of(std::uint32_t set) const {
    return is_power_of_two(period_) ? set & (period_ - 1) : set % period_;
  }

 private:
  std::uint32_t period_;
  std::uint32_t sets_;
};

}  // namespace dicecache
