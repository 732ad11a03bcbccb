#pragma once

#include <cstdint>

// The mean numbers of bits that the sampler takes from a fair generator.
namespace dicecache {

/// For one draw among `range` values. Exact but for rounding.
double mean_draw_bits(std::uint64_t range);

/// For one thrifty toss of a coin of 1 in `range`. Exact.
double mean_thrifty_toss_bits(std::uint64_t range);

/// An upper bound for one draw of any range from `least` to `most`.
double most_draw_bits(std::uint64_t least, std::uint64_t most);

/// For each miss of Mark, over a long trace that is made to raise this. Exact up to 64 ways, and an
/// upper bound beyond.
double most_mark_bits(unsigned ways);

}  // namespace dicecache
