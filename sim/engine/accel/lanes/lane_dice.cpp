#include "sim/engine/accel/lanes/lane_dice.hpp"

#include <algorithm>

#include "hw/rng/uniform_draw.hpp"

namespace dicecache {

DrawPlan::DrawPlan(std::uint32_t range) {
  std::size_t found = 0;
  std::uint32_t start = 0;
  const auto add = [&](unsigned bits) {
    std::ranges::fill(std::span(stretches).subspan(found++), (start << 8U) | (kLowByte - bits));
  };
  for (unsigned bits = 1; bits <= kWindowBits && found + 1 < stretches.size(); ++bits) {
    if (const std::uint64_t length = range * bit(kWindowBits - bits);
        start + length <= bit(kWindowBits)) {
      add(bits);
      start += static_cast<std::uint32_t>(length);
    }
  }
  if (start < bit(kWindowBits)) {
    add(0);
  }
}

LaneDice::LaneDice(const RngConfig& rng, std::span<const std::uint64_t> seeds,
                   unsigned widest_range) {
  for (std::size_t lane = 0; lane < seeds.size(); ++lane) {
    BitStream& stream = streams_.emplace_back(rng, seed_word(seeds[lane]));
    current[lane] = stream.take(32);
    next[lane] = stream.take(32);
  }
  for (std::uint32_t range = 2; range <= widest_range; ++range) {
    plans_.emplace_back(range);
  }
}

std::uint32_t LaneDice::draw_bit_by_bit(std::size_t lane, std::uint32_t range) {
  UniformDraw draw(range);
  for (bool is_decided = false; !is_decided;) {
    is_decided = draw.feed((current[lane] >> (31 - used[lane])) & 1U);
    if (++used[lane] == 32) {
      advance(lane);
    }
  }
  return draw.value();
}

}  // namespace dicecache
