#include "sim/engine/fast/vector_steps.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "sim/core/vector_dispatch.hpp"
#include "sim/engine/fast/halved_keys.hpp"
#include "sim/engine/line_access.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/fast/vector_steps.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::steps::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

std::size_t make_keys_in_lanes(Batch batch, std::uint64_t line_bytes, AccessKey* keys) {
#if HWY_TARGET == HWY_SCALAR
  std::size_t done = 0;
  for (; done < batch.size() && batch[done].is_access() &&
         (batch[done].address ^ batch[done].last_byte()) < line_bytes;
       ++done) {
    keys[done] = (batch[done].address & ~(line_bytes - 1)) |
                 (batch[done].kind == RefKind::kWrite ? kWriteFlag : 0);
  }
  return done;
#else
  // A reference is read as two words: the address, and then the size under the kind.
  static_assert(sizeof(Reference) == 16 && offsetof(Reference, size) == 8 &&
                offsetof(Reference, kind) == 12 && std::endian::native == std::endian::little);
  const hn::CappedTag<std::int64_t, kKeyMargin> lanes;
  const auto each = [&](auto value)
                        HWY_ATTR { return hn::Set(lanes, static_cast<std::int64_t>(value)); };
  const auto offsets = each(line_bytes - 1);
  const hn::Repartition<std::int32_t, decltype(lanes)> halves;
  const auto limits = each(line_bytes | (static_cast<std::uint64_t>(RefKind::kFetch) << 32U));
  std::size_t done = 0;
#pragma GCC unroll 4
  for (; done + hn::Lanes(lanes) <= batch.size(); done += hn::Lanes(lanes)) {
    auto address = hn::Zero(lanes);
    auto rest = hn::Zero(lanes);
    hn::LoadInterleaved2(lanes, reinterpret_cast<const std::int64_t*>(&batch[done]), address, rest);
    const auto kind_and_end =
        hn::Add(hn::And(address, offsets), hn::And(rest, each(0xffffffffffU)));
    if (!hn::AllFalse(halves,
                      hn::Gt(hn::BitCast(halves, kind_and_end), hn::BitCast(halves, limits)))) {
      break;
    }
    static_assert(static_cast<int>(RefKind::kWrite) == 1 && static_cast<int>(RefKind::kFetch) == 2);
    const auto words = hn::BitCast(hn::RebindToUnsigned<decltype(lanes)>(), rest);
    const auto is_write = hn::And(hn::BitCast(lanes, hn::ShiftRight<32>(words)), each(kWriteFlag));
    hn::StoreU(hn::Or(hn::AndNot(offsets, address), is_write), lanes,
               reinterpret_cast<std::int64_t*>(keys + done));
  }
  return done;
#endif
}

using KeyLanes = hn::CappedTag<std::uint64_t, kKeyMargin>;

/// Stores the keys that are not dropped in a row, and returns how many. For AVX-512, Highway 1.0
/// takes a table, which GCC copies on every call.
HWY_INLINE std::size_t store_kept(hn::Vec<KeyLanes> keys, hn::Mask<KeyLanes> dropped,
                                  AccessKey* kept) {
  const KeyLanes lanes;
  // NOLINTBEGIN(portability-simd-intrinsics)
#if HWY_TARGET == HWY_AVX3
  const auto keep = hn::Not(dropped);
  _mm512_storeu_si512(kept, _mm512_maskz_compress_epi64(keep.raw, keys.raw));
  return hn::CountTrue(lanes, keep);
#else
  return hn::CompressStore(keys, hn::Not(dropped), lanes, kept);
#endif
  // NOLINTEND(portability-simd-intrinsics)
}

KeysMade make_fresh_keys_in_lanes(Batch batch, std::uint64_t line_bytes, std::uint64_t set_mask,
                                  AccessKey* kept) {
  constexpr std::size_t kMostAtOnce = 1024;
  alignas(64) std::array<AccessKey, kKeyMargin + kMostAtOnce> all;
  AccessKey* const keys = &all[kKeyMargin];
  // No key has all bits set.
  keys[-1] = keys[-2] = ~AccessKey{0};
  const std::size_t count =
      make_keys_in_lanes(batch.first(std::min(batch.size(), kMostAtOnce)), line_bytes, keys);
  const KeyLanes lanes;
  const auto set_bits = hn::Set(lanes, set_mask);
  const auto repeats_at = [&](const AccessKey* place) HWY_ATTR {
    const auto key = hn::LoadU(lanes, place);
    const auto before = hn::LoadU(lanes, place - 1);
    const auto same_set = hn::Eq(hn::And(hn::Xor(before, key), set_bits), hn::Zero(lanes));
    return hn::Or(hn::Eq(key, before),
                  hn::AndNot(same_set, hn::Eq(key, hn::LoadU(lanes, place - 2))));
  };
  std::size_t size = 0;
#pragma GCC unroll 4
  for (std::size_t done = 0; done < count; done += hn::Lanes(lanes)) {
    size += store_kept(hn::LoadU(lanes, keys + done), repeats_at(keys + done), kept + size);
  }
  return {count, size};
}

std::size_t drop_repeats_in_lanes(std::span<AccessKey> keys, unsigned offset_bits,
                                  std::span<AccessKey> latest) {
  const std::uint64_t set_mask = latest.size() - 1;
  // Repeats are too irregular to branch on, so each key is stored, and the end moves only past
  // those that are kept.
  std::size_t size = 0;
#pragma GCC unroll 4
  for (const AccessKey key : keys) {
    keys[size] = key;
    size += static_cast<std::size_t>(is_new_in_set(latest[(key >> offset_bits) & set_mask], key));
  }
  return size;
}

void split_keys_in_lanes(std::span<const AccessKey> keys, unsigned offset_bits, unsigned set_bits,
                         LineAccess* accesses) {
  // Whole words, so that the compiler takes several keys a step.
  static_assert(sizeof(LineAccess) == 16 && offsetof(LineAccess, set) == 8 &&
                offsetof(LineAccess, is_write) == 12);
  for (const AccessKey key : keys) {
    const std::uint64_t line = key >> offset_bits;
    const std::uint64_t tag = line >> set_bits;
    const std::uint64_t rest = (line ^ (tag << set_bits)) | ((key & kWriteFlag) << 32U);
    std::memcpy(&accesses->tag, &tag, sizeof tag);
    std::memcpy(reinterpret_cast<char*>(accesses++) + offsetof(LineAccess, set), &rest,
                sizeof rest);
  }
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

}  // namespace
}  // namespace dicecache::steps::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

std::size_t make_keys(Batch batch, std::uint64_t line_bytes, AccessKey* keys) {
  return DICECACHE_BEST(steps, make_keys_in_lanes)(batch, line_bytes, keys);
}

KeysMade make_fresh_keys(Batch batch, std::uint64_t line_bytes, std::uint64_t set_mask,
                         AccessKey* keys) {
#ifdef __x86_64__
  if (instruction_set() == InstructionSet::kAvx2) {
    // With fewer of the set's bits, it drops fewer keys.
    return make_fresh_keys_in_halves(batch, static_cast<std::uint32_t>(line_bytes),
                                     static_cast<std::uint32_t>(set_mask), keys);
  }
#endif
  return DICECACHE_BEST(steps, make_fresh_keys_in_lanes)(batch, line_bytes, set_mask, keys);
}

std::size_t drop_repeats(std::span<AccessKey> keys, unsigned offset_bits,
                         std::span<AccessKey> latest) {
  return DICECACHE_BEST(steps, drop_repeats_in_lanes)(keys, offset_bits, latest);
}

void split_keys(std::span<const AccessKey> keys, unsigned offset_bits, unsigned set_bits,
                LineAccess* accesses) {
  DICECACHE_BEST(steps, split_keys_in_lanes)(keys, offset_bits, set_bits, accesses);
}

std::size_t count_accesses(Batch batch) {
  return DICECACHE_BEST(steps, count_accesses_in_lanes)(batch);
}

}  // namespace dicecache
#endif
