#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "hw/base/bits.hpp"

namespace dicecache {

enum class Generator : std::uint8_t { kXoshiro, kLfsr, kLfsrOverlap, kCounter };

struct RngConfig {
  static constexpr unsigned kMostDrawBits = 32;

  Generator generator = Generator::kXoshiro;
  /// 4 to 64.
  unsigned lfsr_bits = 32;
  /// With 0, draws are exactly fair, and take as many bits as they need. Otherwise each takes one
  /// word of so many bits; see scale_word().
  unsigned draw_bits = 0;

  /// Reads `xoshiro`, `lfsr:bits=W`, `lfsr-overlap:bits=W` or `counter`. Throws InputError.
  static RngConfig parse(std::string_view spelling);
  /// Of the generator, without draw_bits.
  std::string spelling() const;

  bool is_lfsr() const {
    return generator == Generator::kLfsr || generator == Generator::kLfsrOverlap;
  }
  /// Whether a draw is one step of the generator, which counts as one bit.
  bool steps_once_a_draw() const {
    return draw_bits == 0 &&
           (generator == Generator::kLfsrOverlap || generator == Generator::kCounter);
  }

  /// Throws InputError for sizes that do not fit the generator.
  void validate() const;
};

/// The value from 0 to range - 1 that a word of so many bits stands for.
constexpr std::uint32_t scale_word(std::uint32_t word, unsigned bits, std::uint32_t range) {
  return static_cast<std::uint32_t>((std::uint64_t{word} * range) >> bits);
}

/// The value on the hardware's seed pins for a run's seed. Seeds 1, 2 and 3 as they are would
/// start a linear generator on closely related streams.
constexpr std::uint64_t seed_word(std::uint64_t seed) { return scramble(seed); }

}  // namespace dicecache
