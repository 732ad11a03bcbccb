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

/// The lowest eight bits, each in a byte of its own.
inline std::uint64_t spread_bits(std::uint64_t mask) {
  const std::uint64_t apart = ((mask & 0xffU) * kOnes) & 0x8040201008040201U;
  return ((apart + (0x7f * kOnes)) >> 7U) & kOnes;
}

/// The sum must fit in a byte.
inline unsigned sum_bytes(std::uint64_t word) {
  return static_cast<unsigned>((word * kOnes) >> 56U);
}

/// Calls visit(index of a word's first item, mask of its items) for `count` items of so many bytes.
/// A single word, which is the usual case, takes no loop.
template <unsigned kItemBytes = 1, class Visit>
void for_each_word(unsigned count, const Visit& visit) {
  constexpr unsigned kInWord = 8 / kItemBytes;
  constexpr std::uint64_t kWhole = ~std::uint64_t{0};
  const std::uint64_t last = kWhole >> ((0 - (8 * kItemBytes * count)) % 64);
  if (count - 1 < kInWord) {
    visit(0, last);
    return;
  }
  for (unsigned first = 0; first < count; first += kInWord) {
    visit(first, first + kInWord < count ? kWhole : last);
  }
}

}  // namespace ages_detail

/// Adds one to each of `count` ages that is at most `limit`.
inline void grow_older(std::uint8_t* ages, unsigned count, unsigned limit) {
  using namespace ages_detail;
  for_each_word(count, [=](unsigned first, std::uint64_t present) {
    const std::uint64_t word = load(ages + first);
    const std::uint64_t older = word + (at_most(word, limit) & present);
    std::memcpy(ages + first, &older, sizeof older);
  });
}

/// How many of `count` ages are at most `limit`.
inline unsigned count_no_older(const std::uint8_t* ages, unsigned count, unsigned limit) {
  using namespace ages_detail;
  unsigned found = 0;
  for_each_word(count, [&](unsigned first, std::uint64_t present) {
    found += sum_bytes(at_most(load(ages + first), limit) & present);
  });
  return found;
}

/// The ways whose age is at most `limit`.
inline WayMask ways_no_older(const std::uint8_t* ages, unsigned ways, unsigned limit) {
  using namespace ages_detail;
  WayMask found = 0;
  for_each_word(ways, [&](unsigned first, std::uint64_t present) {
    // The product gathers the eight ones in its top byte.
    const std::uint64_t ones = at_most(load(ages + first), limit) & present;
    found |= ((ones * 0x0102040810204080U) >> 56U) << first;
  });
  return found;
}

/// It writes the whole word, since a processor stalls when it next reads a word that was written
/// in parts.
template <class Item>
void set_in_word(Item* items, unsigned index, std::uint64_t value) {
  constexpr unsigned kBits = 8 * sizeof(Item);
  constexpr unsigned kInWord = 64 / kBits;
  Item* place = items + (index - (index % kInWord));
  const unsigned shift = kBits * (index % kInWord);
  std::uint64_t word = 0;
  std::memcpy(&word, place, sizeof word);
  word = (word & ~(low_bits(kBits) << shift)) | (value << shift);
  std::memcpy(place, &word, sizeof word);
}

inline void make_youngest(std::uint8_t* ages, unsigned index) { set_in_word(ages, index, 0); }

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

/// The lowest of the oldest among some ways, of which there must be one.
inline unsigned oldest_among(const std::uint8_t* ages, WayMask ways) {
  unsigned oldest = lowest_one(ways);
  for (; ways != 0; ways &= ways - 1) {
    oldest = ages[lowest_one(ways)] > ages[oldest] ? lowest_one(ways) : oldest;
  }
  return oldest;
}

/// Gives way 0 the greatest age, so that the empty ways of a new set leave in order.
inline void start_ages(std::uint8_t* ages, unsigned ways) {
  for (unsigned way = 0; way < ways; ++way) {
    ages[way] = static_cast<std::uint8_t>(ways - 1 - way);
  }
}

}  // namespace dicecache
