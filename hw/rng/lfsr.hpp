#pragma once

#include <cstdint>

#include "hw/base/bits.hpp"

namespace dicecache {

/// A maximal Fibonacci LFSR of 8, 16 or 32 bits that shifts towards bit 0, its output.
class Lfsr {
 public:
  /// The register starts at the seed's low bits, or at 1 where those are zero.
  constexpr Lfsr(unsigned bits, std::uint64_t seed)
      : bits_(bits), taps_(taps(bits)), state_(static_cast<std::uint32_t>(seed & low_bits(bits))) {
    if (state_ == 0) {
      state_ = 1;
    }
  }

  constexpr std::uint32_t state() const { return state_; }

  constexpr std::uint32_t next_bit() {
    const std::uint32_t output = state_ & 1U;
    const auto feedback = static_cast<std::uint32_t>(__builtin_parity(state_ & taps_));
    state_ = (state_ >> 1U) | (feedback << (bits_ - 1));
    return output;
  }

 private:
  // x^8+x^4+x^3+x^2+1, x^16+x^5+x^3+x^2+1 and x^32+x^22+x^2+x+1, without the leading term.
  static constexpr std::uint32_t taps(unsigned bits) {
    if (bits == 8) {
      return 0x1dU;
    }
    return bits == 16 ? 0x2dU : 0x400007U;
  }

  unsigned bits_;
  std::uint32_t taps_;
  std::uint32_t state_;
};

}  // namespace dicecache
