#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"

namespace dicecache {

/// Random numbers for traffic and disturbances, apart from the cache's stream.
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
