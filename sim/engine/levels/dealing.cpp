#include "sim/engine/levels/dealing.hpp"

#include <array>
#include <cstring>

#include "sim/core/vector_dispatch.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/levels/dealing.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::dealing::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// No line of four bytes or more has these addresses.
constexpr std::int64_t kData = 1;
constexpr std::int64_t kNeverARepeat = 2;
constexpr std::int64_t kNothing = 3;
constexpr std::size_t kLookBack = 2;

struct LaneList {
  std::array<std::uint16_t, DealtPlaces::kSlack> lanes;
  std::uint16_t count;
};

/// By mask, the lanes that are set in it.
constexpr auto kLaneLists = [] {
  std::array<LaneList, 256> lists{};
  for (unsigned mask = 0; mask < lists.size(); ++mask) {
    for (std::uint16_t lane = 0; lane < DealtPlaces::kSlack; ++lane) {
      lists[mask].lanes[lists[mask].count] = lane;
      lists[mask].count = static_cast<std::uint16_t>(lists[mask].count + ((mask >> lane) & 1U));
    }
  }
  return lists;
}();

HWY_INLINE std::size_t list_places(std::uint8_t mask, std::size_t first, std::uint16_t* places) {
  // Four at once, as no sum carries into its neighbour.
  std::array<std::uint64_t, 2> words{};
  std::memcpy(words.data(), kLaneLists[mask].lanes.data(), sizeof words);
  for (std::uint64_t& word : words) {
    word += first * 0x0001000100010001U;
  }
  std::memcpy(places, words.data(), sizeof words);
  return kLaneLists[mask].count;
}

std::size_t deal_in_lanes(Batch batch, std::uint32_t longest, std::uint32_t line_bytes,
                          DealtPlaces& places) {
  const hn::CappedTag<std::int64_t, DealtPlaces::kSlack> lanes;
  const auto each = [&](auto value)
                        HWY_ATTR { return hn::Set(lanes, static_cast<std::int64_t>(value)); };
  const bool is_split = places.fetches != nullptr;
  // The line that each reference would repeat, and the one that it leaves as the latest.
  std::array<std::int64_t, DealtPlaces::kMost> repeated;
  std::array<std::int64_t, kLookBack + DealtPlaces::kMost> left;
  left[0] = left[1] = kNothing;
  const auto line_mask = each(~std::uint64_t{line_bytes - 1});
  const auto keeps_all = hn::Eq(each(line_bytes), hn::Zero(lanes));
  std::size_t done = 0;
  for (; done + hn::Lanes(lanes) <= batch.size(); done += hn::Lanes(lanes)) {
    auto address = hn::Zero(lanes);
    auto rest = hn::Zero(lanes);
    // The second word is the size under the kind, as in make_keys().
    hn::LoadInterleaved2(lanes, reinterpret_cast<const std::int64_t*>(&batch[done]), address, rest);
    const auto kind = hn::And(hn::ShiftRight<32>(rest), each(0xff));
    const auto size = hn::And(rest, each(0xffffffffU));
    if (!hn::AllFalse(lanes,
                      hn::Or(hn::Gt(size, each(longest)), hn::Gt(kind, each(RefKind::kFetch))))) {
      break;
    }
    const auto is_fetch = hn::Eq(kind, each(RefKind::kFetch));
    const auto last = hn::And(hn::Add(address, hn::Sub(size, each(1))), line_mask);
    const auto may_repeat = hn::AndNot(keeps_all, hn::Eq(hn::And(address, line_mask), last));
    hn::StoreU(hn::IfThenElse(is_fetch, hn::IfThenElse(may_repeat, last, each(kNeverARepeat)),
                              each(kData)),
               lanes, &repeated[done]);
    hn::StoreU(is_split ? hn::IfThenElse(is_fetch, last, each(kData)) : last, lanes,
               &left[kLookBack + done]);
  }

  std::size_t data_count = 0;
  std::size_t fetch_count = 0;
  for (std::size_t first = 0; first < done; first += hn::Lanes(lanes)) {
    const auto line = hn::LoadU(lanes, &repeated[first]);
    const auto before = hn::LoadU(lanes, &left[first + 1]);
    const auto latest =
        hn::IfThenElse(hn::Eq(before, each(kData)), hn::LoadU(lanes, &left[first]), before);
    const auto is_data = hn::Eq(line, each(kData));
    const auto is_new_fetch = hn::AndNot(is_data, hn::Not(hn::Eq(line, latest)));
    std::uint8_t bits[8];
    hn::StoreMaskBits(lanes, is_split ? is_data : hn::Or(is_data, is_new_fetch), bits);
    data_count += list_places(bits[0], first, places.data + data_count);
    if (is_split) {
      hn::StoreMaskBits(lanes, is_new_fetch, bits);
      fetch_count += list_places(bits[0], first, places.fetches + fetch_count);
    }
  }
  places.data_count = data_count;
  places.fetch_count = fetch_count;
  return done;
}

}  // namespace
}  // namespace dicecache::dealing::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

std::size_t deal_in_vectors(Batch batch, std::uint32_t longest, std::uint32_t line_bytes,
                            DealtPlaces& places) {
  return DICECACHE_BEST(dealing, deal_in_lanes)(batch, longest, line_bytes, places);
}

}  // namespace dicecache
#endif
