#include "sim/trace/vector_scan.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "sim/trace/line_blocks.hpp"

// Highway compiles this file once for each instruction set, by including it.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/trace/vector_scan.cpp"
#include <hwy/foreach_target.h>  // NOLINT(misc-header-include-cycle)
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace dicecache::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_SCALAR

/// Without vectors, every line is left to the plain parser.
Scanned scan_text(const CleanLines& /*clean*/, std::string_view /*text*/, Reference* /*out*/,
                  std::size_t /*wanted*/) {
  return {};
}

#else

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kStride = 64;
constexpr std::size_t kMaxDigits = 16;
/// A run starts with a small chunk, so that little is wasted if it ends at once.
constexpr std::size_t kFirstChunkBytes = 256;
constexpr std::size_t kChunkBytes = 2048;
static_assert(kStride <= kBlockMargin && kChunkBytes <= kScanSlack);

HWY_INLINE std::uint64_t newline_bits(const std::uint8_t* text) {
  const hn::CappedTag<std::uint8_t, kStride> d;
  std::uint64_t bits = 0;
  for (std::size_t offset = 0; offset < kStride; offset += hn::Lanes(d)) {
    std::uint64_t part = 0;
    hn::StoreMaskBits(d, hn::Eq(hn::LoadU(d, text + offset), hn::Set(d, '\n')),
                      reinterpret_cast<std::uint8_t*>(&part));
    bits |= part << offset;
  }
  return bits;
}

/// Lists the offsets of the newlines, and may write kStride entries too many.
HWY_INLINE std::size_t find_newlines(const std::uint8_t* text, std::size_t bytes,
                                     std::uint32_t* ends) {
  constexpr int kAtOnce = 8;
  std::size_t count = 0;
  for (std::uint32_t offset = 0; offset < bytes; offset += kStride) {
    std::uint64_t bits = newline_bits(text + offset);
    std::uint32_t* next = ends + count;
    count += hwy::PopCount(bits);
    // Writing a fixed number costs less than a branch on how many there are.
    do {
#pragma GCC unroll 8
      for (int index = 0; index < kAtOnce; ++index) {
        *next++ = offset + static_cast<std::uint32_t>(std::countr_zero(bits));
        bits &= bits - 1;
      }
    } while (bits != 0);
  }
  while (count != 0 && ends[count - 1] >= bytes) {
    --count;
  }
  return count;
}

/// Reads the `digits` bytes before `end`, 1 to 16 of them. False if one is not hexadecimal.
HWY_INLINE bool read_hex(const std::uint8_t* end, std::size_t digits, std::uint64_t& value) {
  alignas(32) static constexpr std::array<std::uint64_t, 4> kWindow{0, 0, ~0ULL, ~0ULL};
  alignas(16) static constexpr std::array<std::uint8_t, 16> kPairs{15, 13, 11, 9, 7, 5, 3, 1};
  const hn::Full128<std::uint8_t> d;
  const hn::Full128<std::int8_t> signs;
  const hn::Full128<std::uint16_t> pairs;
  const hn::Full128<std::uint64_t> words;
  const auto text = hn::LoadU(d, end - kMaxDigits);
  // Each of the two is above 15 for any byte outside its own range.
  const auto decimal = hn::Sub(
      hn::SaturatedSub(hn::Add(text, hn::Set(d, 0xff - '9')), hn::Set(d, 6)), hn::Set(d, 0xf0));
  const auto letter =
      hn::SaturatedAdd(hn::Sub(hn::And(text, hn::Set(d, 0xdf)), hn::Set(d, 'A')), hn::Set(d, 10));
  const auto window = hn::LoadU(d, reinterpret_cast<const std::uint8_t*>(kWindow.data()) + digits);
  const auto nibbles = hn::And(hn::Min(decimal, letter), window);
  // The product has both nibbles of a pair in its upper byte.
  const auto joined = hn::Mul(hn::BitCast(pairs, nibbles), hn::Set(pairs, 0x1001));
  value = hn::GetLane(
      hn::BitCast(words, hn::TableLookupBytes(hn::BitCast(d, joined), hn::Load(d, kPairs.data()))));
  const auto overflow = hn::BitCast(signs, hn::SaturatedAdd(nibbles, hn::Set(d, 0x70)));
  return hn::AllFalse(signs, hn::Lt(overflow, hn::Zero(signs)));
}

/// Moves `end` back over a separator and a size. Returns 0 if they are not there.
HWY_INLINE std::uint32_t read_size(const CleanLines& clean, const std::uint8_t*& end) {
  const std::uint32_t low = clean.size_digits[end[-1]];
  const std::uint32_t before = clean.size_digits[end[-2]];
  const auto two_digits = static_cast<std::uint32_t>(before < CleanLines::kSeparator);
  end -= 2 + two_digits;
  if (low >= CleanLines::kSeparator || clean.size_digits[*end] != CleanLines::kSeparator) {
    return 0;
  }
  return low + (two_digits * before * clean.size_radix);
}

/// Converts the first `count` lines of `text`, or those before the first that is not clean.
template <bool kSized, bool kReturns>
HWY_NOINLINE Scanned convert_lines(const CleanLines& clean, const std::uint8_t* text,
                                   const std::uint32_t* ends, std::size_t count,
                                   Reference* const first) {
  const std::uint64_t address_mask = clean.address_mask;
  const std::uint64_t last_address = clean.last_address;
  const std::uint8_t* start = text;
  Reference* out = first;
  std::size_t line = 0;
  for (; line < count; ++line) {
    const std::uint8_t* const newline = text + ends[line];
    const std::uint8_t* end = newline;
    if constexpr (kReturns) {
      end -= static_cast<std::size_t>(end[-1] == '\r');
    }
    std::uint64_t word = 0;
    std::memcpy(&word, start, sizeof word);
    const LineHead& head = clean.heads[LineHead::slot(word)];
    const std::uint32_t size = kSized ? read_size(clean, end) : head.size;
    const std::size_t digits = static_cast<std::size_t>(end - start) - head.bytes;
    std::uint64_t address = 0;
    if (HWY_UNLIKELY((word & head.mask) != head.text || digits - 1 >= kMaxDigits ||
                     !read_hex(end, digits, address) || address > last_address)) {
      break;
    }
    if constexpr (kSized) {
      if (HWY_UNLIKELY(size == 0 || size - 1 > last_address - address)) {
        break;
      }
      out[1] = {address, size, RefKind::kWrite};
    }
    out[0] = {address & address_mask, size, head.kind};
    out += head.references;
    start = newline + 1;
  }
  return {static_cast<std::size_t>(start - text), line, static_cast<std::size_t>(out - first)};
}

Scanned scan_text(const CleanLines& clean, std::string_view text, Reference* out,
                  std::size_t wanted) {
  std::array<std::uint32_t, kChunkBytes + kStride> ends;
  Scanned total;
  for (std::size_t bytes = kFirstChunkBytes; total.references < wanted; bytes = kChunkBytes) {
    const auto* const chunk = reinterpret_cast<const std::uint8_t*>(text.data()) + total.bytes;
    const std::size_t count =
        find_newlines(chunk, std::min(bytes, text.size() - total.bytes), ends.data());
    if (count == 0) {
      break;
    }
    const bool returns = *(chunk + ends[0] - 1) == '\r';
    const auto sized = returns ? convert_lines<true, true> : convert_lines<true, false>;
    const auto unsized = returns ? convert_lines<false, true> : convert_lines<false, false>;
    const Scanned part =
        (clean.sized ? sized : unsized)(clean, chunk, ends.data(), count, out + total.references);
    total.bytes += part.bytes;
    total.lines += part.lines;
    total.references += part.references;
    if (part.lines != count) {
      break;
    }
  }
  return total;
}

#endif

}  // namespace
}  // namespace dicecache::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

HWY_EXPORT(scan_text);

Scanned scan_clean_lines(const CleanLines& clean, std::string_view text, Reference* out,
                         std::size_t wanted) {
  return HWY_DYNAMIC_DISPATCH(scan_text)(clean, text, out, wanted);
}

}  // namespace dicecache
#endif
