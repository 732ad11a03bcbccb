#pragma once

#include <cstdint>
#include <tuple>

namespace dicecache {

/// What the guard of a guarded policy has done. All zero for any other policy.
struct GuardCounts {
  /// How often it has turned from its guide to Mark.
  std::uint64_t alarms = 0;
  /// The fills that it served as Mark.
  std::uint64_t fallback_misses = 0;
  /// The optimum has at least so many misses.
  std::uint64_t proved_misses = 0;

  GuardCounts operator-(const GuardCounts& earlier) const {
    return {alarms - earlier.alarms, fallback_misses - earlier.fallback_misses,
            proved_misses - earlier.proved_misses};
  }

  bool operator==(const GuardCounts& other) const {
    return std::tie(alarms, fallback_misses, proved_misses) ==
           std::tie(other.alarms, other.fallback_misses, other.proved_misses);
  }
  bool operator!=(const GuardCounts& other) const { return !(*this == other); }
};

}  // namespace dicecache
