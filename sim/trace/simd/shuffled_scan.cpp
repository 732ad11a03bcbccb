#include "sim/trace/simd/vector_scan.hpp"

#ifdef __x86_64__

#include <immintrin.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "sim/core/instruction_set.hpp"
#include "sim/core/ref_filter.hpp"

// NOLINTBEGIN(portability-simd-intrinsics): vector_scan.cpp is the portable way
namespace dicecache::shuffling {
namespace {

// Each line is first laid out where its reference will be, every byte XOR '0': the digits from the
// last to the first, zeros, the blank, and the letter. Four are then converted at a time.
constexpr std::size_t kSlotBytes = sizeof(Reference);
constexpr std::size_t kMostDigits = kSlotBytes - 2;
constexpr std::size_t kSlotsAtOnce = 4;
constexpr std::ptrdiff_t kStepBytes = 64;
/// A run starts with few lines, so that little is wasted if it ends at once.
constexpr std::size_t kFirstLines = 24;
constexpr std::size_t kLaterLines = 240;
static_assert(kLaterLines + (2 * kStepBytes) <= kScanSlack);

using Slot = std::array<std::uint8_t, kSlotBytes>;

/// The shuffle that lays a line out, by its length with its end, counting back from the last entry.
/// At a wrong length it gives zeros, which are no head.
template <std::size_t kEndBytes>
alignas(64) constexpr auto kLayouts = [] {
  std::array<Slot, (2 * kStepBytes) + 1> layouts{};
  for (Slot& layout : layouts) {
    layout.fill(0x80);
  }
  for (std::size_t digits = 1; digits <= kMostDigits; ++digits) {
    Slot& layout = layouts[layouts.size() - 1 - (2 + digits + kEndBytes)];
    for (std::size_t digit = 0; digit < digits; ++digit) {
      layout[digit] = static_cast<std::uint8_t>(1 + digits - digit);
    }
    layout[kMostDigits] = 1;
    layout[kMostDigits + 1] = 0;
  }
  return layouts;
}();

constexpr Slot digits_from(char letter_a) {
  Slot digits{};
  for (unsigned value = 0; value < digits.size(); ++value) {
    const unsigned letter = static_cast<unsigned>(letter_a) + value - 10;
    digits[value] = static_cast<std::uint8_t>(value < 10 ? value : letter ^ '0');
  }
  return digits;
}
constexpr std::array kDigitsOfEitherCase{digits_from('a'), digits_from('A')};

[[DICECACHE_AVX2]] __m128i load_16(const void* bytes) {
  return _mm_loadu_si128(static_cast<const __m128i*>(bytes));
}
[[DICECACHE_AVX2]] __m256i load_32(const void* bytes) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(bytes));
}
[[DICECACHE_AVX2]] __m256i twice(const Slot& table) {
  return _mm256_broadcastsi128_si256(load_16(&table));
}
[[DICECACHE_AVX2]] __m256i in_each_word(std::uint64_t word) {
  return _mm256_set1_epi64x(static_cast<std::int64_t>(word));
}

[[DICECACHE_AVX2]] std::uint64_t places_of(char byte, const char* step) {
  const __m256i wanted = _mm256_set1_epi8(byte);
  const int low = _mm256_movemask_epi8(_mm256_cmpeq_epi8(load_32(step), wanted));
  const int high = _mm256_movemask_epi8(_mm256_cmpeq_epi8(load_32(step + 32), wanted));
  return static_cast<std::uint32_t>(low) | (static_cast<std::uint64_t>(high) << 32U);
}

/// 64 if there is none. Not the intrinsic, before which GCC spends an instruction on old
/// processors.
std::ptrdiff_t lowest_place(std::uint64_t places) {
  std::ptrdiff_t place = 0;  // NOLINT(misc-const-correctness)
  asm("tzcnt %1, %0" : "=r"(place) : "r"(places) : "cc");
  return place;
}

/// Lays out `enough` lines or a few more, if the text has them. Gives their bytes and lines.
template <std::size_t kEndBytes>
[[DICECACHE_AVX2]] Scanned lay_out(std::string_view text, std::size_t enough, Reference* out) {
  constexpr int kLinesInTurn = 8;
  const __m128i zeros = _mm_set1_epi8('0');
  const char* step = text.data();
  const char* const end = step + (text.size() - (text.size() % kStepBytes));
  Reference* slots = out;
  // From the start of the step.
  std::ptrdiff_t last_newline = -1;
  for (; step != end && slots < out + enough; step += kStepBytes) {
    std::uint64_t newlines = places_of('\n', step);
    if (newlines == 0 || (kEndBytes == 2 && (newlines & ~places_of('\r', step - 1)) != 0)) {
      break;
    }
    Reference* slot = slots;
    std::ptrdiff_t before = last_newline;
    slots += std::popcount(newlines);
    last_newline = -1 - std::countl_zero(newlines);
    // Laying out a fixed number costs less than a branch on how many there are.
    do {
#pragma GCC unroll 8
      for (int turn = 0; turn < kLinesInTurn; ++turn) {
        const auto newline = lowest_place(newlines);
        const Slot& layout = (&kLayouts<kEndBytes>.back())[before - newline];
        _mm_storeu_si128(reinterpret_cast<__m128i*>(slot++),
                         _mm_shuffle_epi8(load_16(step + before + 1) ^ zeros, load_16(&layout)));
        before = newline;
        newlines = _blsr_u64(newlines);
      }
    } while (newlines != 0);
  }
  return {.bytes = static_cast<std::size_t>(step + last_newline + 1 - text.data()),
          .lines = static_cast<std::size_t>(slots - out)};
}

/// Turns one or more slots into references. Returns the fetches, or nothing if a line is not clean.
[[DICECACHE_AVX2]] std::optional<std::size_t> convert(const CleanLines& clean, const Slot& digits,
                                                      Reference* slots, std::size_t count) {
  constexpr unsigned kLetterShift = 56;
  constexpr std::uint64_t kBlankByte = 0xffULL << 48U;
  constexpr std::uint64_t kLetterByte = 0xffULL << kLetterShift;
  const std::size_t copies = (0 - count) % kSlotsAtOnce;
  for (std::size_t copy = 0; copy < kSlotsAtOnce - 1; ++copy) {
    _mm_storeu_si128(reinterpret_cast<__m128i*>(slots + count + copy), load_16(slots + count - 1));
  }
  const __m256i spellings = twice(digits);
  const __m256i letter_offset = _mm256_set1_epi8(static_cast<char>(digits[10] - 10));
  const __m256i letters = twice(clean.brief.letters);
  const __m256i kinds = twice(clean.brief.kinds);
  const __m256i address_mask = in_each_word(clean.address_mask & ~kLetterByte);
  const __m256i size = in_each_word(clean.brief.size);
  // Each gathers all lines' bits, of which only some bytes count.
  __m256i bad_digits{};
  __m256i bad_letters{};
  __m256i bad_blanks{};
  __m256i address_bits{};
  __m256i fetches{};
  for (Reference* slot = slots; slot < slots + count; slot += kSlotsAtOnce) {
    const __m256i first = load_32(slot);
    const __m256i second = load_32(slot + 2);
    // A byte is a digit if the value that it would have is spelled so.
    const __m256i first_values = _mm256_min_epu8(first, _mm256_sub_epi8(first, letter_offset));
    const __m256i second_values = _mm256_min_epu8(second, _mm256_sub_epi8(second, letter_offset));
    bad_digits |= (_mm256_shuffle_epi8(spellings, first_values) ^ first) |
                  (_mm256_shuffle_epi8(spellings, second_values) ^ second);
    const __m256i weights = _mm256_set1_epi16(0x1001);
    const __m256i addresses = _mm256_packus_epi16(_mm256_maddubs_epi16(first_values, weights),
                                                  _mm256_maddubs_epi16(second_values, weights)) &
                              address_mask;
    address_bits |= addresses;
    const __m256i heads = _mm256_unpackhi_epi64(first, second);
    bad_letters |= _mm256_shuffle_epi8(letters, heads) ^ heads;
    bad_blanks |= heads ^ _mm256_set1_epi8(' ' ^ '0');
    const __m256i kind = _mm256_srli_epi64(_mm256_shuffle_epi8(kinds, heads), kLetterShift);
    fetches += _mm256_srli_epi64(kind, LineHead::kFetchShift - LineHead::kKindShift);
    const __m256i rest = _mm256_slli_epi64(kind, LineHead::kKindShift) | size;
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(slot), _mm256_unpacklo_epi64(addresses, rest));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(slot + 2),
                        _mm256_unpackhi_epi64(addresses, rest));
  }
  const __m256i faults = _mm256_slli_si256(bad_digits, kSlotBytes - kMostDigits) |
                         (bad_letters & in_each_word(kLetterByte)) |
                         (bad_blanks & in_each_word(kBlankByte)) |
                         (address_bits & in_each_word(~clean.last_address));
  if (_mm256_testz_si256(faults, faults) == 0) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(fetches[0] + fetches[1] + fetches[2] + fetches[3]) -
         (slots[count - 1].kind == RefKind::kFetch ? copies : 0);
}

void scan_in_case(const CleanLines& clean, const Slot& digits, std::string_view text,
                  Reference* out, std::size_t wanted, Scanned& total) {
  for (std::size_t enough = kFirstLines; total.references < wanted; enough = kLaterLines) {
    const std::string_view rest = text.substr(total.bytes);
    const std::size_t newline = rest.substr(0, kStepBytes).find('\n', 1);
    if (newline == std::string_view::npos) {
      return;
    }
    Reference* const slots = out + total.references;
    Scanned part = (rest[newline - 1] == '\r' ? lay_out<2> : lay_out<1>)(rest, enough, slots);
    const auto fetches = part.lines == 0 ? std::nullopt : convert(clean, digits, slots, part.lines);
    if (!fetches) {
      return;
    }
    part.fetches = *fetches;
    part.references = clean.one_each
                          ? part.lines
                          : keep_fetches_or_data({slots, part.lines}, !clean.drops_fetches);
    total += part;
  }
}

}  // namespace
}  // namespace dicecache::shuffling

namespace dicecache {

void scan_shuffled_lines(const CleanLines& clean, std::string_view text, Reference* out,
                         std::size_t wanted, Scanned& total) {
  for (const auto& digits : shuffling::kDigitsOfEitherCase) {
    shuffling::scan_in_case(clean, digits, text, out, wanted, total);
  }
}

}  // namespace dicecache
// NOLINTEND(portability-simd-intrinsics)

#endif
