#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/trace/bytes/byte_source.hpp"

namespace dicecache {

/// QEMU logs a whole string instruction on one line.
inline constexpr std::size_t kMaxTextLineBytes = std::size_t{1} << 24U;
/// Small enough that the text is still in the second-level cache when it is parsed.
inline constexpr std::size_t kTextBlockBytes = std::size_t{1} << 18U;
/// So many bytes before and after a block may be loaded. They mean nothing.
inline constexpr std::size_t kBlockMargin = 64;

/// Cuts decoded text into large blocks of whole lines, in one buffer of bounded size. A line ends
/// in LF, CRLF or CR.
class LineBlocks {
 public:
  explicit LineBlocks(std::unique_ptr<ByteSource> text, std::size_t block_bytes = kTextBlockBytes)
      : text_(std::move(text)), block_bytes_(block_bytes), buffer_(room_for(kUsualCarry)) {}

  /// Valid until the next call; empty only at the end. A block ends with a line, unless it ends
  /// the text or is the start of a line longer than kMaxTextLineBytes.
  std::string_view next() {
    std::size_t filled = carry_.size();
    char* start = move_to_front(carry_);
    std::size_t served = 0;
    while (served == 0) {
      if (room_for(filled) > buffer_.size()) {
        const std::vector<char> old =
            std::exchange(buffer_, std::vector<char>(room_for(2 * filled)));
        start = move_to_front({start, filled});
      }
      const std::size_t count = text_->read_fully({start + filled, block_bytes_});
      // The byte before may be a CR that had to wait.
      const std::size_t searched = filled == 0 ? 0 : filled - 1;
      filled += count;
      const std::size_t whole = whole_lines({start + searched, filled - searched});
      if (count < block_bytes_ || (whole == 0 && filled > kLongestCarry)) {
        carry_ = {start + filled, start + filled};
        return {start, filled};
      }
      served = whole == 0 ? 0 : searched + whole;
    }
    carry_ = {start + served, filled - served};
    return {start, served};
  }

  /// As next(), but the block starts with `rest`, which is the end of the last one.
  std::string_view next_after(std::string_view rest) {
    carry_ = {rest.data(), rest.size() + carry_.size()};
    return next();
  }

  std::optional<double> fraction_read() const { return text_->fraction_read(); }

 private:
  static constexpr std::size_t kAlignment = 64;
  static constexpr std::size_t kUsualCarry = 4096;
  /// The longest line and its CR.
  static constexpr std::size_t kLongestCarry = kMaxTextLineBytes + 1;

  /// A CR in the last byte has to wait, as it may be half of a CRLF.
  static std::size_t whole_lines(std::string_view text) {
    text.remove_suffix(text.ends_with('\r') ? 1 : 0);
    const std::size_t last = text.find_last_of("\r\n");
    return last == std::string_view::npos ? 0 : last + 1;
  }

  std::size_t room_for(std::size_t carried) const {
    return carried + block_bytes_ + kAlignment + (2 * kBlockMargin);
  }

  /// The kernel copies fastest to the start of a cache line, so the carried bytes end at one.
  char* move_to_front(std::string_view carried) {
    char* start = buffer_.data() + kBlockMargin;
    start += (0 - (reinterpret_cast<std::uintptr_t>(start) + carried.size())) % kAlignment;
    if (!carried.empty()) {
      std::memmove(start, carried.data(), carried.size());
    }
    return start;
  }

  std::unique_ptr<ByteSource> text_;
  std::size_t block_bytes_;
  std::vector<char> buffer_;
  /// The start of a line that the last block left out.
  std::string_view carry_;
};

/// Removes the first `length` bytes and a line end from `block`, and returns those bytes.
inline std::string_view take_up_to_line_end(std::string_view& block, std::size_t length) {
  const std::string_view line = block.substr(0, length);
  block.remove_prefix(length);
  block.remove_prefix(block.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, block.size()));
  return line;
}

/// The first line of a text, and what was seen on the way, which saves a second pass.
struct LineScan {
  std::size_t length = 0;
  bool has_zero = false;
  bool has_quote = false;

  explicit LineScan(std::string_view text) {
    // Eight bytes at a time, up to the first that is not above the quote.
    constexpr std::uint64_t kEachByte = 0x0101010101010101U;
    for (std::uint64_t word = 0, low = 0; low == 0 && length + sizeof word <= text.size();) {
      std::memcpy(&word, &text[length], sizeof word);
      low = (word - (kEachByte * ('"' + 1))) & ~word & (kEachByte << 7U);
      length += static_cast<std::size_t>(std::countr_zero(low)) / 8;
    }
    for (; length < text.size(); ++length) {
      const auto byte = static_cast<unsigned char>(text[length]);
      if (byte > '"') [[likely]] {
        continue;
      }
      if (byte == '\n' || byte == '\r') {
        break;
      }
      has_zero |= byte == 0 && length < kMaxTextLineBytes;
      has_quote |= byte == '"';
    }
  }
};

}  // namespace dicecache
