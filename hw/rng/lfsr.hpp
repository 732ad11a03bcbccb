#pragma once

#include <array>
#include <cstdint>

#include "hw/base/bits.hpp"

namespace dicecache {

/// A maximal Fibonacci LFSR that shifts towards bit 0, its output.
class Lfsr {
 public:
  static constexpr unsigned kLeastBits = 4;
  static constexpr unsigned kMostBits = 64;

  /// The register starts at the seed's low bits, or at 1 where those are zero.
  constexpr Lfsr(unsigned bits, std::uint64_t seed)
      : bits_(bits), taps_(kTaps.at(bits - kLeastBits)), state_(seed & low_bits(bits)) {
    if (state_ == 0) {
      state_ = 1;
    }
  }

  constexpr std::uint64_t state() const { return state_; }

  constexpr std::uint32_t next_bit() {
    const auto output = static_cast<std::uint32_t>(state_ & 1U);
    const auto feedback = static_cast<std::uint64_t>(__builtin_parityll(state_ & taps_));
    state_ = (state_ >> 1U) | (feedback << (bits_ - 1));
    return output;
  }

  /// Up to 32, the earliest highest.
  constexpr std::uint32_t next_bits(unsigned count) {
    std::uint32_t bits = 0;
    for (; count > 0; --count) {
      bits = (bits << 1U) | next_bit();
    }
    return bits;
  }

 private:
  /// Primitive polynomials without their leading terms. But for 32 bits, each is the least with up
  /// to five terms, whose low taps keep several steps in a cycle shallow. rtl/rng/dc_lfsr.sv has
  /// the same.
  static constexpr std::array<std::uint32_t, kMostBits - kLeastBits + 1> kTaps{
      0x3,  0x5,  0x3,      0x3,   0x1d,  0x11,  0x9,   0x5,  0x53, 0x1b, 0x2b, 0x3,   0x2d,
      0x9,  0x27, 0x27,     0x9,   0x5,   0x3,   0x21,  0x1b, 0x9,  0x47, 0x27, 0x9,   0x5,
      0x53, 0x9,  0x400007, 0x53,  0x119, 0x5,   0x183, 0x53, 0x63, 0x11, 0x39, 0x9,   0x99,
      0x59, 0x65, 0x1b,     0x1c1, 0x21,  0x291, 0x71,  0x1d, 0x4b, 0x9,  0x47, 0x149, 0x47,
      0x95, 0x2d, 0x63,     0x95,  0x3,   0x27,  0x69,  0x3,  0x1b};

  unsigned bits_;
  std::uint64_t taps_;
  std::uint64_t state_;
};

}  // namespace dicecache
