#pragma once

#include <array>
#include <cstdint>

namespace dicecache {

/// Blackman and Vigna's xoshiro128++: no multiplier, and every output bit is fit for use.
class Xoshiro {
 public:
  using State = std::array<std::uint32_t, 4>;

  /// `state` must not be all zero.
  explicit constexpr Xoshiro(const State& state) : state_(state) {}

  /// The seed fills two words and constants the others, so no seed gives the zero state.
  static constexpr Xoshiro from_seed(std::uint64_t seed) {
    const auto low = static_cast<std::uint32_t>(seed);
    const auto high = static_cast<std::uint32_t>(seed >> 32U);
    return Xoshiro({low, high, 0x9e3779b9U, 0x7f4a7c15U});
  }

  constexpr std::uint32_t next_word() {
    const auto [a, b, c, d] = state_;
    state_ = {a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 9U), rotate_left(b ^ d, 11)};
    return rotate_left(a + d, 7) + a;
  }

 private:
  static constexpr std::uint32_t rotate_left(std::uint32_t word, unsigned by) {
    return (word << by) | (word >> (32 - by));
  }

  State state_;
};

}  // namespace dicecache
