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

enum class Shape : std::uint8_t { kBrief, kUnsized, kSized };

struct Scratch {
  /// For each line, the 16 bytes that end with its address, each XOR '0', and zero before it.
  alignas(kStride) std::array<std::uint8_t, kChunkLines * kMaxDigits> digits;
  /// One reference for each line, when some lines give none or two.
  alignas(kStride) std::array<std::uint64_t, kChunkLines * 2> drafts;
  std::array<std::uint32_t, kChunkBytes + kStride> ends;
};

/// For each length of a brief line, the shuffle that keeps its head in front, moves its digits to
/// the end, and puts zeros between them.
alignas(kStride) inline constexpr auto kBriefShuffles = [] {
  std::array<std::array<std::uint8_t, kMaxDigits>, kMaxDigits + 1> shuffles{};
  for (std::size_t length = 0; length <= kMaxDigits; ++length) {
    for (std::size_t byte = 1; byte < kMaxDigits; ++byte) {
      const std::size_t source =
          byte + length >= kMaxDigits + 2 ? byte + length - kMaxDigits : 0x80;
      shuffles[length][byte] = static_cast<std::uint8_t>(byte == 1 ? 1 : source);
    }
  }
  return shuffles;
}();

}  // namespace dicecache::scanning
