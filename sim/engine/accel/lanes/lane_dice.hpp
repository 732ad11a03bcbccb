#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "hw/rng/bit_stream.hpp"
#include "hw/rng/rng_config.hpp"

namespace dicecache {

/// The most seeds in one bank.
constexpr std::size_t kMostLanes = 64;

/// A word for each seed.
struct alignas(64) LaneWords : std::array<std::uint32_t, kMostLanes> {};

/// UniformDraw for one range, unrolled. Read as a number, the coming bits fall in a stretch that
/// says after how many of them the draw ends. Its value is where they fall in the stretch.
struct DrawPlan {
  static constexpr unsigned kWindowBits = 24;
  static constexpr std::uint32_t kLowByte = 0xff;

  /// `range` is 2 or more.
  explicit DrawPlan(std::uint32_t range);

  /// For the first few stretches: the start, over a byte with kLowByte less the bits taken. The
  /// last stands again if there are no more. If there are, it takes no bits, and stands for all of
  /// them.
  std::array<std::uint32_t, 6> stretches{};
};

/// The streams of random bits of many seeds, each with its next bits laid out for vectors.
class LaneDice {
 public:
  LaneDice(const RngConfig& rng, std::span<const std::uint64_t> seeds, unsigned widest_range);

  const DrawPlan& plan(std::uint32_t range) const { return plans_[range - 2]; }

  /// Call when `used` has reached 32.
  void advance(std::size_t lane) {
    current[lane] = next[lane];
    next[lane] = streams_[lane].take(32);
    used[lane] -= 32;
    ++words_spent_[lane];
  }

  /// For a draw that outlasts its plan.
  std::uint32_t draw_bit_by_bit(std::size_t lane, std::uint32_t range);

  std::uint64_t bits_taken(std::size_t lane) const {
    return (32 * words_spent_[lane]) + used[lane];
  }

  /// The coming bits are those of `current` and `next`, from the top, after the first `used`.
  LaneWords current{};
  LaneWords next{};
  LaneWords used{};

 private:
  std::vector<BitStream> streams_;
  std::array<std::uint64_t, kMostLanes> words_spent_{};
  std::vector<DrawPlan> plans_;
};

}  // namespace dicecache
