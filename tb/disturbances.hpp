#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"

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

  bool any() const { return (stall_percent | error_percent | reset_period | reseed_period) != 0; }
};

/// The testbench's own random numbers, apart from the cache's stream.
class Chance {
 public:
  /// Users of one seed give different `lanes`.
  Chance(std::uint64_t seed, std::uint64_t lane) : state_(scramble(scramble(seed) + lane)) {}

  std::uint64_t next() { return scramble(state_++); }
  bool percent(unsigned chance) { return chance != 0 && next() % 100 < chance; }
  bool one_in(unsigned period) { return period != 0 && next() % period == 0; }

 private:
  std::uint64_t state_;
};

}  // namespace dicecache
