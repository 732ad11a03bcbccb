#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace dicecache {

/// What a miss costs, by address: 1 outside a few regions.
class MissCosts {
 public:
  static constexpr std::size_t kMaxRegions = 4;
  static constexpr std::uint64_t kMaxCost = 1'000'000;

  /// Both ends belong to the region.
  struct Region {
    std::uint64_t first;
    std::uint64_t last;
    std::uint64_t cost;

    bool operator==(const Region& other) const {
      return first == other.first && last == other.last && cost == other.cost;
    }
  };

  /// Throws InputError for a region that is empty, overlaps another or is one too many.
  void add(const Region& region);

  const std::vector<Region>& regions() const { return regions_; }

  /// A line costs what its first byte does.
  std::uint64_t of(std::uint64_t line_address) const {
    for (const Region& region : regions_) {
      if (region.first <= line_address && line_address <= region.last) {
        return region.cost;
      }
    }
    return 1;
  }

  bool operator==(const MissCosts& other) const { return regions_ == other.regions_; }

 private:
  std::vector<Region> regions_;
};

}  // namespace dicecache
