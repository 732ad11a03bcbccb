#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

/// A fault that leaves the bytes before it sound, such as an early end. Every later read throws it
/// again.
class BrokenEnd : public InputError {
 public:
  using InputError::InputError;
};

/// A stream of bytes that is read once: a file, a pipe, or a decoder on top of another stream.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Reads at least one byte into `buffer`, which is not empty, or returns 0 at the end.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// From 0 to 1, when the length is known.
  virtual std::optional<double> fraction_read() const = 0;

  /// Fills `buffer` unless the stream ends, so that nothing depends on how a pipe cuts its data.
  std::size_t read_fully(std::span<char> buffer);

  /// The same, but a BrokenEnd waits until the bytes before it have been returned, since --length
  /// may want no more. So only 0 means that the stream has ended well.
  std::size_t read_sound_part(std::span<char> buffer);
};

class BytesInMemory final : public ByteSource {
 public:
  /// It hands out `piece` bytes at a time at most, as a pipe might.
  explicit BytesInMemory(std::string bytes, std::size_t piece = std::string::npos)
      : bytes_(std::move(bytes)), piece_(piece) {}

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = bytes_.copy(buffer.data(), std::min(buffer.size(), piece_), served_);
    served_ += count;
    return count;
  }
  std::optional<double> fraction_read() const override { return std::nullopt; }

 private:
  std::string bytes_;
  std::size_t piece_;
  std::size_t served_ = 0;
};

/// Shows the start of a stream without using it up, which a pipe cannot do by seeking.
class PeekedSource final : public ByteSource {
 public:
  static constexpr std::size_t kHeadBytes = 4096;
  /// Enough to tell formats apart.
  static constexpr std::size_t kSampleBytes = 65536;

  explicit PeekedSource(std::unique_ptr<ByteSource> source, std::size_t head_bytes = kHeadBytes);

  /// The first `head_bytes`, or all of a shorter stream.
  std::string_view head() const { return head_; }

  /// Drops a prefix of head(), before the first read().
  void skip(std::size_t bytes) { served_ = bytes; }

  std::size_t read(std::span<char> buffer) override;
  std::optional<double> fraction_read() const override { return source_->fraction_read(); }

 private:
  std::unique_ptr<ByteSource> source_;
  std::string head_;
  std::size_t served_ = 0;
};

/// What messages call `path`, where "-" is standard input.
std::string trace_name(const std::string& path);

/// Throws InputError if `path` cannot be read.
std::unique_ptr<ByteSource> open_bytes(const std::string& path);

}  // namespace dicecache
