#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "sim/trace/bytes/byte_source.hpp"

namespace dicecache {

/// The next bytes of a stream, in one piece, for readers of parts whose lengths vary.
class ByteWindow {
 public:
  explicit ByteWindow(std::unique_ptr<ByteSource> source);

  /// What has been fetched and not used. A reader removes what it uses from the front.
  std::span<char>& unused() { return unused_; }
  std::string_view view() const { return {unused_.data(), unused_.size()}; }
  void drop(std::size_t bytes) { unused_ = unused_.subspan(bytes); }

  /// Fetches until so many bytes are unused. False if the stream ends first.
  bool holds(std::size_t bytes) { return unused_.size() >= bytes || fetch(bytes); }

  /// Drops so many bytes, fetched or not. False if the stream ends first.
  bool skip(std::uint64_t bytes);

  /// Tapes, block devices and xz put zeros after their data.
  void skip_zeros();

  /// Of the first unused byte.
  std::uint64_t position() const { return fetched_ - unused_.size(); }
  std::optional<double> fraction_read() const { return source_->fraction_read(); }

 private:
  bool fetch(std::size_t bytes);

  std::unique_ptr<ByteSource> source_;
  std::vector<char> buffer_;
  std::span<char> unused_;
  std::uint64_t fetched_ = 0;
};

/// The little-endian number at `offset`, all of whose bytes are in `bytes`.
inline std::uint64_t little_endian_at(std::string_view bytes, std::size_t offset,
                                      std::size_t size) {
  std::uint64_t value = 0;
  for (std::size_t byte = size; byte-- > 0;) {
    value = (value << 8U) | static_cast<unsigned char>(bytes[offset + byte]);
  }
  return value;
}

}  // namespace dicecache
