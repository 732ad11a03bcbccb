#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/trace/bytes/line_blocks.hpp"
#include "sim/trace/simd/vector_scan.hpp"

/// What the passes of scan_clean_lines() share, on every instruction set.
namespace dicecache::scanning {

inline constexpr std::size_t kStride = 64;
inline constexpr std::size_t kMaxDigits = 16;
/// A run starts with a small chunk, so that little is wasted if it ends at once.
inline constexpr std::size_t kFirstChunkBytes = 256;
inline constexpr std::size_t kChunkBytes = 2048;
/// "0 0" and its newline.
inline constexpr std::size_t kShortestLine = 4;
inline constexpr std::size_t kLinesAtOnce = kStride / kMaxDigits;
inline constexpr std::size_t kChunkLines = (kChunkBytes / kShortestLine) + kLinesAtOnce;
static_assert(kStride <= kBlockMargin && 2 * kChunkLines <= kScanSlack);
// A reference is made as two words in 16 bytes of a vector: the address, then the rest.
static_assert(sizeof(Reference) == kMaxDigits && offsetof(Reference, size) == 8 &&
              offsetof(Reference, kind) == 12);

struct Scratch {
  /// For each line, the 16 bytes that end with its address, each XOR '0', and zero before it.
  alignas(kStride) std::array<std::uint8_t, kChunkLines * kMaxDigits> digits;
  /// One reference for each line, when some lines give none or two.
  alignas(kStride) std::array<std::uint64_t, kChunkLines * 2> drafts;
  std::array<std::uint32_t, kChunkBytes + kStride> ends;
};

}  // namespace dicecache::scanning
