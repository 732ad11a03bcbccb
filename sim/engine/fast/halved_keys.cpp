#include "sim/engine/fast/halved_keys.hpp"

#ifdef __x86_64__

#include <immintrin.h>

#include <array>
#include <bit>

#include "sim/core/instruction_set.hpp"

// NOLINTBEGIN(portability-simd-intrinsics): vector_steps.cpp is the portable way
namespace dicecache {
namespace halving {
namespace {

// A vector has the even references of a step in its lower half, and the odd ones in its upper.
constexpr unsigned kStep = 8;

/// By the mask of the lanes to drop, the order that makes two unpacks give the others in a row.
alignas(32) constexpr auto kOrders = [] {
  constexpr std::array<unsigned, kStep> kUnpacked{0, 1, 4, 5, 2, 3, 6, 7};
  std::array<std::array<std::uint32_t, kStep>, 1U << kStep> orders{};
  for (unsigned dropped = 0; dropped < orders.size(); ++dropped) {
    for (unsigned reference = 0, kept = 0; reference < kStep; ++reference) {
      const unsigned lane = (reference / 2) + (4 * (reference % 2));
      orders[dropped][kUnpacked[kept]] = lane;
      kept += (~dropped >> lane) & 1U;
    }
  }
  return orders;
}();

[[DICECACHE_AVX2]] __m256i each(std::uint32_t word) {
  return _mm256_set1_epi32(static_cast<int>(word));
}
[[DICECACHE_AVX2]] __m256i load(const void* bytes) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
}

/// What the two references before each have in one half of their keys.
struct Earlier {
  [[DICECACHE_AVX2]] Earlier(__m256i step_before, __m256i step)
      : two(_mm256_alignr_epi8(step, step_before, 12)),
        one(_mm256_permute2x128_si256(two, step, 0x21)) {}

  __m256i two;
  __m256i one;
};

[[DICECACHE_AVX2]] KeysMade make(Batch batch, std::uint32_t line_bytes, std::uint32_t set_mask,
                                 AccessKey* keys) {
  const __m256i offsets = each(line_bytes - 1);
  const Reference* step = batch.data();
  const Reference* const end = step + (batch.size() - (batch.size() % kStep));
  AccessKey* kept = keys;
  // No key has all bits set.
  __m256i lower_before = each(~0U);
  __m256i upper_before = lower_before;
  for (; step != end; step += kStep) {
    const __m256i first_addresses = _mm256_unpacklo_epi32(load(step), load(step + 2));
    const __m256i first_rest = _mm256_unpackhi_epi32(load(step), load(step + 2));
    const __m256i last_addresses = _mm256_unpacklo_epi32(load(step + 4), load(step + 6));
    const __m256i last_rest = _mm256_unpackhi_epi32(load(step + 4), load(step + 6));
    const __m256i addresses = _mm256_unpacklo_epi64(first_addresses, last_addresses);
    const __m256i upper = _mm256_unpackhi_epi64(first_addresses, last_addresses);
    const __m256i sizes = _mm256_unpacklo_epi64(first_rest, last_rest);
    const __m256i kinds = _mm256_unpackhi_epi64(first_rest, last_rest) & each(0xff);
    const __m256i faults =
        _mm256_cmpgt_epi32(_mm256_add_epi32(addresses & offsets, sizes), each(line_bytes)) |
        _mm256_cmpgt_epi32(kinds, each(static_cast<std::uint32_t>(RefKind::kFetch)));
    if (_mm256_movemask_epi8(faults) != 0) {
      break;
    }
    const __m256i lower = _mm256_andnot_si256(offsets, addresses) | (kinds & each(kWriteFlag));
    const Earlier lowers(lower_before, lower);
    const Earlier uppers(upper_before, upper);
    const __m256i same_set = _mm256_cmpeq_epi32((lower ^ lowers.one) & each(set_mask), each(0));
    const __m256i repeats =
        (_mm256_cmpeq_epi32(lower, lowers.one) & _mm256_cmpeq_epi32(upper, uppers.one)) |
        _mm256_andnot_si256(same_set, _mm256_cmpeq_epi32(lower, lowers.two) &
                                          _mm256_cmpeq_epi32(upper, uppers.two));
    const auto dropped = static_cast<unsigned>(_mm256_movemask_ps(_mm256_castsi256_ps(repeats)));
    const __m256i kept_lower = _mm256_permutevar8x32_epi32(lower, load(&kOrders[dropped]));
    const __m256i kept_upper = _mm256_permutevar8x32_epi32(upper, load(&kOrders[dropped]));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(kept),
                        _mm256_unpacklo_epi32(kept_lower, kept_upper));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(kept + 4),
                        _mm256_unpackhi_epi32(kept_lower, kept_upper));
    kept += std::popcount(dropped ^ 0xffU);
    lower_before = lower;
    upper_before = upper;
  }
  return {static_cast<std::size_t>(step - batch.data()), static_cast<std::size_t>(kept - keys)};
}

}  // namespace
}  // namespace halving

KeysMade make_fresh_keys_in_halves(Batch batch, std::uint32_t line_bytes, std::uint32_t set_mask,
                                   AccessKey* keys) {
  return halving::make(batch, line_bytes, set_mask, keys);
}

}  // namespace dicecache
// NOLINTEND(portability-simd-intrinsics)

#endif
