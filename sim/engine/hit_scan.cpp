#include "sim/engine/hit_scan.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/hit_scan.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming): Highway's name

namespace hn = hwy::HWY_NAMESPACE;

// NOLINTNEXTLINE(misc-use-internal-linkage): the dispatch table below names it
std::size_t scan_hits_in_lanes(const TagArray& tags, const LineAccess* accesses, std::size_t count,
                               std::uint8_t* ways) {
  const hn::CappedTag<std::uint64_t, TagArray::kSpareTags> lanes;
  const std::size_t ways_in_set = tags.ways();
  for (std::size_t done = 0; done < count; ++done) {
    const LineAccess& access = accesses[done];
    const std::uint64_t* row = tags.tags(access.set);
    const auto wanted = hn::Set(lanes, access.tag);
    WayMask equal = 0;
    for (std::size_t way = 0; way < ways_in_set; way += hn::Lanes(lanes)) {
      std::uint8_t bits[8];
      hn::StoreMaskBits(lanes, hn::Eq(hn::LoadU(lanes, row + way), wanted), bits);
      equal |= WayMask{bits[0]} << way;
    }
    // This also drops the lanes past the last way.
    equal &= tags.valid(access.set);
    if (equal == 0) {
      return done;
    }
    ways[done] = static_cast<std::uint8_t>(lowest_one(equal));
  }
  return count;
}

}  // namespace dicecache::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

HWY_EXPORT(scan_hits_in_lanes);

std::size_t scan_hits(const TagArray& tags, const LineAccess* accesses, std::size_t count,
                      std::uint8_t* ways) {
  return HWY_DYNAMIC_DISPATCH(scan_hits_in_lanes)(tags, accesses, count, ways);
}

}  // namespace dicecache
#endif
