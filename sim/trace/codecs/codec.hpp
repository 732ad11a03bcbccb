#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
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

/// Encodes one member. The levels are low ones: traces are long, and shrink well at any level.
class MemberEncoder {
 public:
  MemberEncoder() = default;
  MemberEncoder(const MemberEncoder&) = delete;
  MemberEncoder& operator=(const MemberEncoder&) = delete;
  virtual ~MemberEncoder() = default;

  /// Uses its spans as decode() does. `last` says that no more input follows, and the result that
  /// the member has ended.
  virtual bool encode(std::span<const char>& input, std::span<char>& output, bool last) = 0;
};

struct CodecLibrary {
  std::unique_ptr<MemberDecoder> (*start_decoder)();
  std::unique_ptr<MemberEncoder> (*start_encoder)();
};

struct Codec {
  std::string_view name;
  /// Of a file's name.
  std::string_view ending;
  /// A command that unpacks any such file to standard output.
  std::string_view unpacker;
  std::string_view library_name;
  /// Null if the program was built without that library.
  const CodecLibrary* library;
  bool (*starts_member)(std::string_view head);
};

/// What the reader of zip archives needs.
struct ZipLibrary {
  /// For deflated data with no wrapper.
  std::unique_ptr<MemberDecoder> (*start_inflater)();
  /// CRC-32, which starts at 0.
  std::uint32_t (*extend_checksum)(std::uint32_t checksum, std::span<const char> bytes);
};

/// Throws an EnvironmentError that names `file` if zlib is absent.
const ZipLibrary& zip_library(const std::string& file);

/// Enough of a member's start to tell its codec.
inline constexpr std::size_t kCodecMagicBytes = 10;

/// The codec of the member that starts with `head`, or null. A `head` that ends inside a magic
/// number counts, since it is a file cut short.
const Codec* find_codec(std::string_view head);

/// The codec that the ending of `name` asks for, in any letter case, or null.
const Codec* codec_for_name(const std::filesystem::path& name);

/// Both throw an EnvironmentError that names `file` if the codec's library is absent.
std::unique_ptr<MemberDecoder> start_decoder(const Codec& codec, const std::string& file);
std::unique_ptr<MemberEncoder> start_encoder(const Codec& codec, const std::string& file);

}  // namespace dicecache
