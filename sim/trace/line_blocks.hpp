#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/trace/byte_source.hpp"

namespace dicecache {

inline constexpr std::size_t kMaxTextLineBytes = std::size_t{1} << 20U;

/// Cuts decoded text into large blocks of whole lines, in one buffer of fixed size.
class LineBlocks {
 public:
  explicit LineBlocks(std::unique_ptr<ByteSource> text)
      : text_(std::move(text)), buffer_(kMaxTextLineBytes + 1) {}

  /// Valid until the next call; empty only at the end. A block ends in a newline, unless it ends
  /// the text or is the start of a line longer than kMaxTextLineBytes.
  std::string_view next() {
    const std::span<char> buffer(buffer_);
    const std::size_t carried = filled_ - served_;
    if (served_ != 0) {
      std::ranges::copy(buffer.subspan(served_, carried), buffer.begin());
    }
    filled_ = carried + text_->read_fully(buffer.subspan(carried));
    const std::string_view text(buffer.data(), filled_);
    const std::size_t last_newline = text.rfind('\n');
    const bool serve_all = filled_ < buffer.size() || last_newline == std::string_view::npos;
    served_ = serve_all ? filled_ : last_newline + 1;
    return text.substr(0, served_);
  }

  std::optional<double> fraction_read() const { return text_->fraction_read(); }

 private:
  std::unique_ptr<ByteSource> text_;
  std::vector<char> buffer_;
  std::size_t filled_ = 0;
  std::size_t served_ = 0;
};

/// Removes the first line from `block`, and returns it without its newline.
inline std::string_view take_line(std::string_view& block) {
  const std::string_view line = block.substr(0, block.find('\n'));
  block.remove_prefix(std::min(line.size() + 1, block.size()));
  return line;
}

}  // namespace dicecache
