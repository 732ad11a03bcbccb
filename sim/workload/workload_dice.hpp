#pragma once

#include <cstdint>
#include <random>

#include "hw/base/bits.hpp"

namespace dicecache {

/// A workload's chance. The standard fixes this engine's output but not that of its
/// distributions, so those are written here. No policy uses this engine, so an adversary knows
/// nothing of a policy's draws even when the two seeds are the same number.
class WorkloadDice {
 public:
  enum class Stream : std::uint8_t { kLines, kWrites };

  WorkloadDice(std::uint64_t seed, Stream stream)
      : engine_(scramble(scramble(seed) + static_cast<std::uint64_t>(stream))) {}

  /// Exactly uniform over 0 to range - 1.
  std::uint64_t below(std::uint64_t range) {
    const std::uint64_t mask = low_bits(bits_for(range));
    while (true) {
      if (const std::uint64_t value = engine_() & mask; value < range) {
        return value;
      }
    }
  }

  /// Uniform over [0, 1).
  double fraction() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace dicecache
