#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "hw/base/bits.hpp"

namespace dicecache {

/// Renames tags so that they fit in 32 bits, if they come from no more than a few hundred regions
/// of memory, as a program's do. A region's number takes the place of its tags' upper bits.
class ShortTags {
 public:
  /// The same for the same tag, and different for any other. `tag` is below 2^63.
  std::uint64_t rename(std::uint64_t tag) {
    constexpr std::size_t kMostTries = 4;
    const std::uint64_t region = tag | low_bits(kKeptBits);
    std::size_t number = (region * 0x9e3779b97f4a7c15U) >> (64 - kNumberBits);
    for (std::size_t tries = 0; tries < kMostTries; ++tries) {
      if (regions_[number] == 0) [[unlikely]] {
        regions_[number] = region;
      }
      if (regions_[number] == region) [[likely]] {
        return (number << kKeptBits) | (tag & low_bits(kKeptBits));
      }
      number = (number + 1) % regions_.size();
    }
    return tag | bit(63);
  }

 private:
  static constexpr unsigned kNumberBits = 10;
  static constexpr unsigned kKeptBits = 32 - kNumberBits;

  /// The last tag of each, or 0 for a number that is free.
  std::array<std::uint64_t, std::size_t{1} << kNumberBits> regions_{};
};

}  // namespace dicecache
