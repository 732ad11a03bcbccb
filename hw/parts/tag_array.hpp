#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/base/cache_config.hpp"

namespace dicecache {

/// Tags, valid bits and dirty bits.
class TagArray {
 public:
  /// Room after the last set, so that any set can be read in vectors of this many tags.
  static constexpr std::size_t kSpareTags = 8;

  explicit TagArray(const CacheConfig& cache)
      : ways_(cache.ways),
        tags_(cache.lines() + kSpareTags),
        valid_(cache.sets),
        dirty_(cache.sets) {}

  /// The way that holds the tag, as a mask; 0 if none does.
  WayMask match(std::uint32_t set, std::uint64_t tag) const {
    const std::uint64_t* row = tags(set);
    WayMask found = 0;
    for (unsigned way = 0; way < ways_; ++way) {
      found |= (row[way] == tag ? WayMask{1} : 0) << way;
    }
    return found & valid_[set];
  }

  unsigned ways() const { return ways_; }
  const std::uint64_t* tags(std::uint32_t set) const { return &tags_[std::size_t{set} * ways_]; }
  WayMask valid(std::uint32_t set) const { return valid_[set]; }
  const WayMask* valid_by_set() const { return valid_.data(); }
  WayMask dirty(std::uint32_t set) const { return dirty_[set]; }

  std::uint64_t dirty_lines() const {
    std::uint64_t lines = 0;
    for (const WayMask ways : dirty_) {
      lines += count_ones(ways);
    }
    return lines;
  }

  void fill(std::uint32_t set, unsigned way, std::uint64_t tag) {
    tags_[(std::size_t{set} * ways_) + way] = tag;
    valid_[set] |= bit(way);
  }
  /// invalidate(), fill() and perhaps make_dirty(), with one store for each word.
  void replace(std::uint32_t set, WayMask evicted, unsigned way, std::uint64_t tag, bool is_dirty) {
    const WayMask valid = (valid_[set] & ~evicted) | bit(way);
    dirty_[set] = (dirty_[set] & ~evicted) | (static_cast<WayMask>(is_dirty) << way);
    valid_[set] = valid;
    tags_[(std::size_t{set} * ways_) + way] = tag;
  }

  void make_dirty(std::uint32_t set, WayMask ways) { dirty_[set] |= ways; }
  void make_clean(std::uint32_t set, WayMask ways) { dirty_[set] &= ~ways; }
  void invalidate(std::uint32_t set, WayMask ways) {
    valid_[set] &= ~ways;
    make_clean(set, ways);
  }

 private:
  unsigned ways_;
  std::vector<std::uint64_t> tags_;
  std::vector<WayMask> valid_;
  std::vector<WayMask> dirty_;
};

}  // namespace dicecache
