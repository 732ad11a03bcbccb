#include "sim/trace/simd/vector_scan.hpp"

#ifdef __x86_64__

#include <immintrin.h>

#include <array>
#include <bit>
#include <cstdint>

// Those of InstructionSet::kAvx512.
#define DICECACHE_VBMI gnu::target("avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi,bmi2,lzcnt,popcnt")

// NOLINTBEGIN(portability-simd-intrinsics): vector_scan.cpp is the portable way
namespace dicecache {
namespace {

constexpr std::size_t kWindowBytes = 64;
constexpr unsigned kLinesInVector = 8;
constexpr std::uint8_t kNoDigit = 0x80;

using Bytes = std::array<std::uint8_t, kWindowBytes>;

template <class Entry>
constexpr Bytes tabulate(Entry entry) {
  Bytes table{};
  for (unsigned index = 0; index < kWindowBytes; ++index) {
    table[index] = static_cast<std::uint8_t>(entry(index));
  }
  return table;
}

constexpr Bytes each_word(std::uint64_t word) {
  return tabulate([word](unsigned byte) { return word >> (8 * (byte % 8)); });
}

constexpr Bytes each_byte(std::uint8_t value) { return each_word(value * 0x0101010101010101U); }

constexpr Bytes digit_values(unsigned first) {
  return tabulate([first](unsigned index) -> unsigned {
    const unsigned decimal = first + index - '0';
    const unsigned letter = ((first + index) | 0x20U) - 'a';
    if (decimal < 10) {
      return decimal;
    }
    return letter < 6 ? letter + 10 : kNoDigit;
  });
}

struct alignas(kWindowBytes) Tables {
  Bytes low_values = digit_values(0);
  Bytes high_values = digit_values(kWindowBytes);
  /// A place counts from the start of the window before this one, where a line may have begun.
  Bytes places = tabulate([](unsigned byte) { return kWindowBytes + byte; });
  Bytes word_of_byte = tabulate([](unsigned byte) { return byte / 8; });
  /// Back from a newline: the first digit, the third, and so on; then the second, the fourth.
  Bytes low_digits = each_word(0x0f0d0b0907050301);
  Bytes high_digits = each_word(0x100e0c0a08060402);
  /// On from a newline: the blank for byte 1, and the letter for the others.
  Bytes head = each_word(0x0101010101010201);
  Bytes blank = each_byte(2);
  Bytes newline = each_byte('\n');
  Bytes no_digit = each_byte(kNoDigit);
  Bytes space = each_byte(' ');
  Bytes high_bits = each_byte(0xf0);
  Bytes first_high_bits = each_word(0xf0);
};

constexpr Tables kTables;

struct Window {
  __m512i text;
  __m512i digits;
};

/// A word for each of eight lines.
struct Lines {
  __m512i addresses;
  /// Each byte but byte 1 indexes the tables of BriefHeads.
  __m512i letters;
  /// Not zero for a line that is not clean.
  __m512i faults;
};

[[DICECACHE_VBMI]] __m512i load(const Bytes& bytes) { return _mm512_load_si512(&bytes); }

[[DICECACHE_VBMI]] __m512i repeat(std::uint64_t word) {
  return _mm512_set1_epi64(static_cast<std::int64_t>(word));
}

[[DICECACHE_VBMI]] __m512i repeat(const std::array<std::uint8_t, 16>& table) {
  return _mm512_maskz_broadcast_i32x4(0xffff,
                                      _mm_load_si128(reinterpret_cast<const __m128i*>(&table)));
}

[[DICECACHE_VBMI]] Window load_window(const Tables& tables, const char* text) {
  const __m512i bytes = _mm512_loadu_si512(text);
  const __m512i values =
      _mm512_permutex2var_epi8(load(tables.low_values), bytes, load(tables.high_values));
  return {bytes, values | (bytes & load(tables.no_digit))};
}

/// Every byte of a line's word in `starts` and `ends` has the place of the newline before or after.
[[DICECACHE_VBMI, gnu::always_inline]] inline Lines read_lines(const Tables& tables,
                                                               const Window& before,
                                                               const Window& window, __m512i starts,
                                                               __m512i ends,
                                                               __m512i known_letters) {
  const __m512i blanks = _mm512_add_epi8(starts, load(tables.blank));
  const __m512i low_places = _mm512_sub_epi8(ends, load(tables.low_digits));
  const __m512i high_places = _mm512_sub_epi8(ends, load(tables.high_digits));
  const __m512i low = _mm512_maskz_permutex2var_epi8(_mm512_cmpgt_epi8_mask(low_places, blanks),
                                                     before.digits, low_places, window.digits);
  const __m512i high = _mm512_maskz_permutex2var_epi8(_mm512_cmpgt_epi8_mask(high_places, blanks),
                                                      before.digits, high_places, window.digits);
  const __m512i heads = _mm512_permutex2var_epi8(
      before.text, _mm512_add_epi8(starts, load(tables.head)), window.text);
  const __m512i expected =
      _mm512_mask_shuffle_epi8(load(tables.space), 0xfdfdfdfdfdfdfdfd, known_letters, heads);
  // In the first byte of each word.
  const __m512i digits_but_one = _mm512_sub_epi8(high_places, blanks);
  const __m512i bad_digits =
      ((low | high) & load(tables.high_bits)) | (digits_but_one & load(tables.first_high_bits));
  return {low | _mm512_slli_epi16(high, 4), heads, (heads ^ expected) | bad_digits};
}

[[DICECACHE_VBMI]] void store_references(__m512i addresses, __m512i meanings, Reference* out) {
  const __m512i first = _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11);
  const __m512i second = _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15);
  _mm512_storeu_si512(out, _mm512_permutex2var_epi64(addresses, first, meanings));
  _mm512_storeu_si512(out + 4, _mm512_permutex2var_epi64(addresses, second, meanings));
}

/// A filter drops either all the fetches or all the rest.
enum class Kept : std::uint8_t { kAll, kData, kFetches };

/// The loop counts only the fetches when all lines are kept, and otherwise only the lines.
template <Kept kKept>
Scanned sum_up(std::size_t bytes, std::size_t references, std::size_t counted) {
  if constexpr (kKept == Kept::kAll) {
    return {bytes, references, references, counted};
  } else {
    return {bytes, counted, references, kKept == Kept::kData ? counted - references : references};
  }
}

template <Kept kKept>
[[DICECACHE_VBMI]] Scanned scan_windows(const CleanLines& clean, std::string_view text,
                                        Reference* out, std::size_t wanted) {
  static_assert(LineHead::kKindShift == 32);
  // Hides the values from GCC, which would build them anew in each turn instead of loading them.
  const Tables* hidden = &kTables;
  asm("" : "+r"(hidden));
  const Tables& tables = *hidden;
  const __m512i known_letters = repeat(clean.brief.letters) ^ _mm512_set1_epi8('0');
  const __m512i kinds = repeat(clean.brief.kinds);
  const __m512i fetch_bit = repeat(std::uint64_t{1} << LineHead::kFetchShift);
  const __m512i size = repeat(clean.brief.size);
  const __m512i address_mask = repeat(clean.address_mask);
  const __m512i beyond = repeat(~clean.last_address);
  // These three stand as they did after the last whole window.
  std::size_t bytes = 0;
  std::size_t counted = 0;
  Reference* done = out;
  Window before{};
  __m512i earlier_ends = _mm512_set1_epi8(kWindowBytes - 1);
  for (std::size_t offset = 0; offset + kWindowBytes <= text.size() && done < out + wanted;
       offset += kWindowBytes) {
    const Window window = load_window(tables, &text[offset]);
    const std::uint64_t newlines = _mm512_cmpeq_epi8_mask(window.text, load(tables.newline));
    if (newlines == 0) [[unlikely]] {
      break;
    }
    std::uint64_t left = _bzhi_u64(~0ULL, static_cast<unsigned>(std::popcount(newlines)));
    __m512i places = _mm512_maskz_compress_epi8(newlines, load(tables.places));
    // NOLINTBEGIN(misc-const-correctness): each changes for some values of kKept
    std::size_t to_count =
        kKept == Kept::kAll ? 0 : static_cast<std::size_t>(std::popcount(newlines));
    Reference* end = done;
    while (true) {
      const __m512i ends = _mm512_maskz_permutexvar_epi8(~0ULL, load(tables.word_of_byte), places);
      const __m512i starts = _mm512_maskz_alignr_epi64(0xff, ends, earlier_ends, 7);
      const Lines lines = read_lines(tables, before, window, starts, ends, known_letters);
      __m512i addresses = lines.addresses & address_mask;
      const __m512i faults = lines.faults | (addresses & beyond);
      // The portable code finds the line, from the start of this window.
      if ((_mm512_test_epi64_mask(faults, faults) & left) != 0) [[unlikely]] {
        return sum_up<kKept>(bytes, static_cast<std::size_t>(done - out), counted);
      }
      __m512i meanings = _mm512_mask_shuffle_epi8(size, 0x1010101010101010, kinds, lines.letters);
      // NOLINTEND(misc-const-correctness)
      auto passes = static_cast<__mmask8>(left);
      const std::uint64_t fetches = _mm512_test_epi64_mask(meanings, fetch_bit);
      if constexpr (kKept == Kept::kAll) {
        to_count += static_cast<std::size_t>(std::popcount(fetches & left));
      } else {
        passes = static_cast<__mmask8>(left & (kKept == Kept::kData ? ~fetches : fetches));
        addresses = _mm512_maskz_compress_epi64(passes, addresses);
        meanings = _mm512_maskz_compress_epi64(passes, meanings);
      }
      store_references(addresses, meanings, end);
      end += std::popcount(passes);
      left >>= kLinesInVector;
      if (left == 0) [[likely]] {
        break;
      }
      earlier_ends = ends;
      places = _mm512_maskz_alignr_epi64(0xff, places, places, 1);
    }
    const int last = 63 - std::countl_zero(newlines);
    bytes = offset + static_cast<std::size_t>(last) + 1;
    counted += to_count;
    done = end;
    earlier_ends = _mm512_set1_epi8(static_cast<char>(last));
    before = window;
  }
  return sum_up<kKept>(bytes, static_cast<std::size_t>(done - out), counted);
}

}  // namespace

Scanned scan_permuted_lines(const CleanLines& clean, std::string_view text, Reference* out,
                            std::size_t wanted) {
  const auto filtering =
      clean.drops_fetches ? scan_windows<Kept::kData> : scan_windows<Kept::kFetches>;
  return (clean.one_each ? scan_windows<Kept::kAll> : filtering)(clean, text, out, wanted);
}

}  // namespace dicecache
// NOLINTEND(portability-simd-intrinsics)

#endif
