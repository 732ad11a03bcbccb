#include "sim/engine/fast/vector_steps.hpp"

#include <algorithm>
#include <bit>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/fast/vector_steps.cpp"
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

std::size_t drop_near_repeats_in_lanes(const AccessKey* keys, std::size_t count,
                                       std::uint64_t set_mask, AccessKey* kept) {
  constexpr std::size_t kLookBack = 2;
  const hn::CappedTag<std::uint64_t, kKeyMargin> lanes;
  const auto write_flag = hn::Set(lanes, 1);
  const auto set_bits = hn::Set(lanes, set_mask);
  std::size_t size = 0;
  for (std::size_t done = 0; done < count; done += hn::Lanes(lanes)) {
    const auto key = hn::LoadU(lanes, keys + done);
    // The latest of the earlier keys that are in this one's set; failing that, no line at all.
    auto latest = hn::Not(key);
    for (std::size_t back = kLookBack; back > 0; --back) {
      const auto earlier = hn::LoadU(lanes, keys + done - back);
      const auto same_set = hn::Eq(hn::And(hn::Xor(earlier, key), set_bits), hn::Zero(lanes));
      latest = hn::IfThenElse(same_set, earlier, latest);
    }
    auto keep = hn::Ne(hn::Or(key, hn::And(latest, write_flag)), latest);
    if (HWY_UNLIKELY(count - done < hn::Lanes(lanes))) {
      keep = hn::And(keep, hn::FirstN(lanes, count - done));
    }
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    // Highway 1.0 takes a table for this, which GCC copies on every call.
    // NOLINTNEXTLINE(portability-simd-intrinsics)
    _mm512_storeu_si512(kept + size, _mm512_maskz_compress_epi64(keep.raw, key.raw));
    size += hn::CountTrue(lanes, keep);
#else
    std::uint8_t bits[8];
    hn::StoreMaskBits(lanes, keep, bits);
    for (unsigned lane = 0; lane < hn::Lanes(lanes); ++lane) {
      kept[size] = keys[done + lane];
      size += (bits[0] >> lane) & 1U;
    }
#endif
  }
  return size;
}

std::size_t count_accesses_in_lanes(Batch batch) {
  // The most that each byte of a reference can be in an access.
  [[maybe_unused]] alignas(16) static constexpr std::uint8_t kMost[sizeof(Reference)] = {
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      255,
      static_cast<std::uint8_t>(RefKind::kFetch),
      255,
      255,
      255};
  std::size_t done = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::ScalableTag<std::uint8_t> bytes;
  const std::size_t step = hn::Lanes(bytes) / sizeof(Reference);
  const auto most = hn::LoadDup128(bytes, kMost);
  auto excess = hn::Zero(bytes);
#pragma GCC unroll 4
  for (; done + step <= batch.size(); done += step) {
    const auto references = hn::LoadU(bytes, reinterpret_cast<const std::uint8_t*>(&batch[done]));
    excess = hn::Or(excess, hn::SaturatedSub(references, most));
  }
  done = hn::AllTrue(bytes, hn::Eq(excess, hn::Zero(bytes))) ? done : 0;
#endif
  return done + static_cast<std::size_t>(
                    std::ranges::count_if(batch.subspan(done), &Reference::is_access));
}

// NOLINTEND(misc-use-internal-linkage)

}  // namespace dicecache::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

HWY_EXPORT(make_keys_in_lanes);
HWY_EXPORT(drop_near_repeats_in_lanes);
HWY_EXPORT(count_accesses_in_lanes);

std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys) {
  return HWY_DYNAMIC_DISPATCH(make_keys_in_lanes)(batch, line_bytes, keys);
}

std::size_t drop_near_repeats(const AccessKey* keys, std::size_t count, std::uint64_t set_mask,
                              AccessKey* kept) {
  return HWY_DYNAMIC_DISPATCH(drop_near_repeats_in_lanes)(keys, count, set_mask, kept);
}

std::size_t count_accesses(Batch batch) {
  return HWY_DYNAMIC_DISPATCH(count_accesses_in_lanes)(batch);
}

}  // namespace dicecache
#endif
