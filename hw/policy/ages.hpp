#pragma once

#include <cstdint>

namespace dicecache {

/// Adds one to each of `count` ages that is at most `limit`.
inline void grow_older(std::uint8_t* ages, unsigned count, unsigned limit) {
  for (unsigned index = 0; index < count; ++index) {
    ages[index] = static_cast<std::uint8_t>(ages[index] + (ages[index] <= limit ? 1 : 0));
  }
}

/// The first index that holds `age`, or `count` if none does.
inline unsigned find_age(const std::uint8_t* ages, unsigned count, unsigned age) {
  unsigned index = 0;
  while (index < count && ages[index] != age) {
    ++index;
  }
  return index;
}

/// Gives way 0 the greatest age, so that the empty ways of a new set leave in order.
inline void start_ages(std::uint8_t* ages, unsigned ways) {
  for (unsigned way = 0; way < ways; ++way) {
    ages[way] = static_cast<std::uint8_t>(ways - 1 - way);
  }
}

}  // namespace dicecache
