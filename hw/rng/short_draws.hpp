#pragma once

#include <array>
#include <cstdint>

#include "hw/base/bits.hpp"
#include "hw/rng/uniform_draw.hpp"

namespace dicecache {

/// What UniformDraw makes of each byte of random bits, for the small ranges. Looking that up spares
/// the processor a guess at each rejection.
class ShortDraws {
 public:
  static constexpr std::uint32_t kRanges = 65;
  static constexpr std::uint8_t kUndecided = 0xff;

  struct Draw {
    std::uint8_t value = 0;
    /// How many it takes from the top of the byte, or kUndecided.
    std::uint8_t bits = 0;
  };

  static const ShortDraws& table() {
    static const ShortDraws shared;
    return shared;
  }

  /// `range` is below kRanges.
  Draw of(std::uint32_t range, std::uint8_t byte) const { return draws_[range][byte]; }

 private:
  ShortDraws() {
    for (std::uint32_t range = 2; range < kRanges; ++range) {
      for (unsigned byte = 0; byte < draws_[range].size(); ++byte) {
        draws_[range][byte] = draw_from(range, byte);
      }
    }
  }

  static Draw draw_from(std::uint32_t range, unsigned byte) {
    UniformDraw uniform(range);
    for (unsigned taken = 0, count = bits_for(range); taken < 8; count = 1) {
      taken += count;
      if (uniform.feed((byte >> (8 - taken)) & ((1U << count) - 1), count)) {
        return {static_cast<std::uint8_t>(uniform.value()), static_cast<std::uint8_t>(taken)};
      }
    }
    return {0, kUndecided};
  }

  std::array<std::array<Draw, 256>, kRanges> draws_{};
};

}  // namespace dicecache
