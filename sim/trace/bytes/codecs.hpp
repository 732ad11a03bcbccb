#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

namespace dicecache {

/// The most history that a decoder keeps. It covers every level of xz and zstd, and zstd --long.
inline constexpr unsigned kMaxWindowBits = 27;

/// Decodes one member of a compressed file.
class MemberDecoder {
 public:
  enum class State : std::uint8_t { kRunning, kEnded, kCorrupt, kWindowTooLarge };

  struct Step {
    State state = State::kRunning;
    /// Why the data is corrupt.
    std::string_view cause{};
  };

  MemberDecoder() = default;
  MemberDecoder(const MemberDecoder&) = delete;
  MemberDecoder& operator=(const MemberDecoder&) = delete;
  virtual ~MemberDecoder() = default;

  /// Removes what it used from the front of both spans, each of which is under 4 GiB.
  virtual Step decode(std::span<char>& input, std::span<char>& output) = 0;
};

struct Codec {
  std::string_view name;
  /// A command that unpacks any such file to standard output.
  std::string_view unpacker;
  std::unique_ptr<MemberDecoder> (*start)();
};

/// Enough of a member's start to tell its codec.
inline constexpr std::size_t kCodecMagicBytes = 6;

/// The codec of the member that starts with `head`, or null. A `head` that ends inside a magic
/// number counts, since it is a file cut short.
const Codec* find_codec(std::string_view head);

}  // namespace dicecache
