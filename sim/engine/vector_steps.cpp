#include "sim/engine/vector_steps.hpp"

#include <bit>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/vector_steps.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming): Highway's name

namespace hn = hwy::HWY_NAMESPACE;

// NOLINTBEGIN(misc-use-internal-linkage): the dispatch tables below name these

std::size_t make_keys_in_lanes(Batch batch, std::uint64_t line_bytes, AccessKey* keys) {
  // A reference is read as two words: the address, and then the size under the kind.
  static_assert(sizeof(Reference) == 16 && offsetof(Reference, size) == 8 &&
                offsetof(Reference, kind) == 12 && std::endian::native == std::endian::little);
  const hn::CappedTag<std::int64_t, kKeyMargin> lanes;
  const auto each = [&](auto value)
                        HWY_ATTR { return hn::Set(lanes, static_cast<std::int64_t>(value)); };
  const auto offsets = each(line_bytes - 1);
  std::size_t done = 0;
  for (; done + hn::Lanes(lanes) <= batch.size(); done += hn::Lanes(lanes)) {
    auto address = hn::Zero(lanes);
    auto rest = hn::Zero(lanes);
    hn::LoadInterleaved2(lanes, reinterpret_cast<const std::int64_t*>(&batch[done]), address, rest);
    const auto kind = hn::And(hn::ShiftRight<32>(rest), each(0xff));
    const auto end = hn::Add(hn::And(address, offsets), hn::And(rest, each(0xffffffffU)));
    if (!hn::AllFalse(lanes,
                      hn::Or(hn::Gt(end, each(line_bytes)), hn::Gt(kind, each(RefKind::kFetch))))) {
      break;
    }
    static_assert(static_cast<int>(RefKind::kWrite) == 1 && static_cast<int>(RefKind::kFetch) == 2);
    hn::StoreU(hn::Or(hn::AndNot(offsets, address), hn::And(kind, each(1))), lanes,
               reinterpret_cast<std::int64_t*>(keys + done));
  }
  return done;
}

std::uint64_t find_near_repeats_in_lanes(const AccessKey* keys, std::uint64_t set_mask) {
  constexpr std::size_t kLookBack = 3;
  const hn::CappedTag<std::uint64_t, kKeyMargin> lanes;
  const auto write_flag = hn::Set(lanes, 1);
  const auto set_bits = hn::Set(lanes, set_mask);
  std::uint64_t repeats = 0;
  for (std::size_t done = 0; done < 64; done += hn::Lanes(lanes)) {
    const auto key = hn::LoadU(lanes, keys + done);
    // The latest of the earlier keys that are in this one's set; failing that, no line at all.
    auto latest = hn::Not(key);
    for (std::size_t back = kLookBack; back > 0; --back) {
      const auto earlier = hn::LoadU(lanes, keys + done - back);
      const auto same_set = hn::Eq(hn::And(hn::Xor(earlier, key), set_bits), hn::Zero(lanes));
      latest = hn::IfThenElse(same_set, earlier, latest);
    }
    std::uint8_t bits[8];
    hn::StoreMaskBits(lanes, hn::Eq(hn::AndNot(write_flag, latest), key), bits);
    repeats |= std::uint64_t{bits[0]} << done;
  }
  return repeats;
}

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

// NOLINTEND(misc-use-internal-linkage)

}  // namespace dicecache::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

HWY_EXPORT(make_keys_in_lanes);
HWY_EXPORT(find_near_repeats_in_lanes);
HWY_EXPORT(scan_hits_in_lanes);

std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys) {
  return HWY_DYNAMIC_DISPATCH(make_keys_in_lanes)(batch, line_bytes, keys);
}

std::uint64_t find_near_repeats(const AccessKey* keys, std::uint64_t set_mask) {
  return HWY_DYNAMIC_DISPATCH(find_near_repeats_in_lanes)(keys, set_mask);
}

std::size_t scan_hits(const TagArray& tags, const LineAccess* accesses, std::size_t count,
                      std::uint8_t* ways) {
  return HWY_DYNAMIC_DISPATCH(scan_hits_in_lanes)(tags, accesses, count, ways);
}

}  // namespace dicecache
#endif
