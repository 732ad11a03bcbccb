#pragma once

#include <cstdint>

namespace dicecache {

/// Seeded trouble for tests. By default there is none.
struct Disturbances {
  std::uint64_t seed = 1;
  /// Chance that a valid or a ready is held back in a cycle, on either side.
  unsigned stall_percent = 0;
  /// Chance that a burst gets an error response.
  unsigned error_percent = 0;
  /// Mean number of responses between resets, and between loads of a new seed; 0 for never.
  unsigned reset_period = 0;
  unsigned reseed_period = 0;
  /// Chance that a burst is answered late, so that later refills overtake it. It needs MSHRs.
  unsigned reorder_percent = 0;

  bool any() const {
    return (stall_percent | error_percent | reset_period | reseed_period | reorder_percent) != 0;
  }
};

}  // namespace dicecache
