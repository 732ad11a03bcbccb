#pragma once

#include <cstdint>
#include <cstring>

#include "hw/base/bits.hpp"

namespace dicecache {

// Ages are bytes of at most 64, in a field of a StateLayout. It pads each field to whole words, so
// these work on eight ages at a time.
namespace ages_detail {

constexpr std::uint64_t kOnes = 0x0101010101010101U;
constexpr std::uint64_t kTops = kOnes << 7U;

inline std::uint64_t load(const std::uint8_t* ages) {
  std::uint64_t word = 0;
  std::memcpy(&word, ages, sizeof word);
  return word;
}

/// One in each byte of `word` that is at most `limit`.
inline std::uint64_t at_most(std::uint64_t word, unsigned limit) {
  return ((((limit * kOnes) | kTops) - word) >> 7U) & kOnes;
}

}  // namespace ages_detail

/// Adds one to each of `count` ages that is at most `limit`.
inline void grow_older(std::uint8_t* ages, unsigned count, unsigned limit) {
  using namespace ages_detail;
  for (unsigned first = 0; first < count; first += 8) {
    const std::uint64_t word = load(ages + first);
    const std::uint64_t older = word + (at_most(word, limit) & low_bits(8 * (count - first)));
    std::memcpy(ages + first, &older, sizeof older);
  }
}

/// The ways whose age is at most `limit`.
inline WayMask ways_no_older(const std::uint8_t* ages, unsigned ways, unsigned limit) {
  using namespace ages_detail;
  WayMask found = 0;
  for (unsigned first = 0; first < ways; first += 8) {
    // The product gathers the eight ones in its top byte.
    found |= ((at_most(load(ages + first), limit) * 0x0102040810204080U) >> 56U) << first;
  }
  return found & low_bits(ways);
}

/// It writes the whole word, since a processor stalls when it next reads a word that was written
/// in parts.
inline void set_age(std::uint8_t* ages, unsigned index, std::uint64_t age) {
  std::uint8_t* word = ages + (index & ~7U);
  const unsigned shift = 8 * (index & 7U);
  const std::uint64_t changed =
      (ages_detail::load(word) & ~(std::uint64_t{0xff} << shift)) | (age << shift);
  std::memcpy(word, &changed, sizeof changed);
}

inline void make_youngest(std::uint8_t* ages, unsigned index) { set_age(ages, index, 0); }

/// The first index that holds `age`, or at least `count` if none does.
inline unsigned find_age(const std::uint8_t* ages, unsigned count, unsigned age) {
  using namespace ages_detail;
  for (unsigned first = 0; first < count; first += 8) {
    const std::uint64_t equal = (kTops - (load(ages + first) ^ (age * kOnes))) & kTops;
    if (equal != 0) {
      return first + (lowest_one(equal) / 8);
    }
  }
  return count;
}

/// Gives way 0 the greatest age, so that the empty ways of a new set leave in order.
inline void start_ages(std::uint8_t* ages, unsigned ways) {
  for (unsigned way = 0; way < ways; ++way) {
    ages[way] = static_cast<std::uint8_t>(ways - 1 - way);
  }
}

}  // namespace dicecache
