#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "hw/base/bits.hpp"

namespace dicecache {

enum class Generator : std::uint8_t { kXoshiro, kLfsr, kLfsrOverlap };

struct RngConfig {
  Generator generator = Generator::kXoshiro;
  /// 8, 16 or 32.
  unsigned lfsr_bits = 32;

  /// Reads `xoshiro`, `lfsr:bits=W` or `lfsr-overlap:bits=W`. Throws InputError.
  static RngConfig parse(std::string_view spelling);
  std::string spelling() const;
};

/// The value on the hardware's seed pins for a run's seed. Seeds 1, 2 and 3 as they are would
/// start a linear generator on closely related streams.
constexpr std::uint64_t seed_word(std::uint64_t seed) { return scramble(seed); }

}  // namespace dicecache
