#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/base/spec.hpp"

namespace dicecache {

/// The sets that a policy learns from. Each group of `sample` consecutive sets has every place from
/// 0 to `sample` - 1 once. The places shift from group to group, so that a stride does not keep to
/// one of them. rtl/policy/parts/dc_set_place.sv is its twin.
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
        sets_(cache.sets),
        groups_((cache.sets + period_ - 1) / period_) {
    if (spec.integer("spread", 0, 1, 1) != 0 && period_ > 1) {
      for (std::uint32_t rest = groups_ - 1; rest != 0; rest /= period_) {
        ++upper_digits_;
      }
    }
  }

  std::uint32_t period() const { return period_; }
  /// Each has one sampled set, except that the last may be too short for it.
  std::uint32_t groups() const { return groups_; }
  std::uint32_t group_of(std::uint32_t set) const {
    return is_power_of_two(period_) ? set >> lowest_one(period_) : set / period_;
  }

  /// 0 for a sampled set. It is the sum of the set's digits in base `sample`, modulo that.
  std::uint32_t place_of(std::uint32_t set) const {
    // All but the lowest digit of each term vanish in the remainder.
    std::uint32_t sum = set;
    for (unsigned digit = 0; digit < upper_digits_; ++digit) {
      set = group_of(set);
      sum += set;
    }
    return is_power_of_two(period_) ? sum & (period_ - 1) : sum % period_;
  }

  /// Says so if a stride through many sets can avoid all those of a place. With spread, that takes
  /// a `sample` or a number of sets that is no power of two.
  std::string caveat(std::uint32_t place = 0) const {
    for (std::uint32_t stride = 2; stride <= kLongestStrideTried; ++stride) {
      if (sets_ % stride == 0 && sets_ / stride >= kFewestDue * period_ &&
          can_avoid(stride, place)) {
        return "a stride of " + std::to_string(stride) +
               " lines can avoid the sets that it learns from; try another sample";
      }
    }
    return {};
  }

 private:
  /// A stride that is due fewer sampled sets than this may well find none.
  static constexpr std::uint32_t kFewestDue = 4;
  static constexpr std::uint32_t kLongestStrideTried = 256;

  bool can_avoid(std::uint32_t stride, std::uint32_t place) const {
    std::vector<bool> is_met(stride);
    std::uint32_t unmet = stride;
    for (std::uint32_t first = 0; first < sets_ && unmet != 0; first += period_) {
      const std::uint32_t set = first + ((place + period_ - place_of(first)) % period_);
      if (set < sets_ && !is_met[set % stride]) {
        is_met[set % stride] = true;
        --unmet;
      }
    }
    return unmet != 0;
  }

  std::uint32_t period_;
  std::uint32_t sets_;
  std::uint32_t groups_;
  /// Those above the lowest that count. With spread=0 none does.
  unsigned upper_digits_ = 0;
};

}  // namespace dicecache
