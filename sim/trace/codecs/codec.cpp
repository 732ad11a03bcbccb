#include "sim/trace/codecs/codec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/codecs/library.hpp"

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

bool has_magic(std::string_view head, std::string_view magic) {
  return head.starts_with(magic) || (head.size() >= 2 && magic.starts_with(head));
}

bool is_skippable_zstd_frame(std::string_view head) {
  return !head.empty() && (head.front() & 0xf0) == 0x50 && head.substr(1, 3) == "*M\x18";
}

/// "BZh" is also text, so the block size and the start of the first block's magic must follow.
bool is_bzip2_stream(std::string_view head) {
  if (!has_magic(head, "BZh") || (head.size() > 3 && (head[3] < '1' || head[3] > '9'))) {
    return false;
  }
  const std::string_view block = head.substr(std::min<std::size_t>(head.size(), 4), 2);
  return "1A"sv.starts_with(block) || "\x17r"sv.starts_with(block);
}

/// An address can start with these three bytes, so the rest of the header must be credible too.
bool is_gzip_member(std::string_view head) {
  const auto byte = [head](std::size_t index) {
    return index < head.size() ? static_cast<unsigned char>(head[index]) : 0U;
  };
  const bool has_reserved_flags = byte(3) >= 0x20;
  const bool has_known_level = (byte(8) & ~6U) == 0;
  const bool has_known_system = byte(9) < 0x20 || byte(9) == 0xff;
  return has_magic(head, "\x1f\x8b\x08") && !has_reserved_flags &&
         (has_known_level || has_known_system);
}

bool is_xz_stream(std::string_view head) { return has_magic(head, "\xfd\x37zXZ\0"sv); }

bool is_zstd_frame(std::string_view head) {
  return has_magic(head, "\x28\xb5\x2f\xfd") || is_skippable_zstd_frame(head);
}

constexpr std::array kCodecs{
    Codec{.name = "gzip",
          .ending = ".gz",
          .unpacker = "gzip -dc",
          .library_name = "zlib",
          .library = DICECACHE_HAS_ZLIB ? &codecs::kZlib : nullptr,
          .starts_member = is_gzip_member},
    Codec{.name = "xz",
          .ending = ".xz",
          .unpacker = "xz -dc",
          .library_name = "liblzma",
          .library = DICECACHE_HAS_LZMA ? &codecs::kLzma : nullptr,
          .starts_member = is_xz_stream},
    Codec{.name = "zstd",
          .ending = ".zst",
          .unpacker = "zstd -dc --long=31",
          .library_name = "libzstd",
          .library = DICECACHE_HAS_ZSTD ? &codecs::kZstd : nullptr,
          .starts_member = is_zstd_frame},
    Codec{.name = "bzip2",
          .ending = ".bz2",
          .unpacker = "bzip2 -dc",
          .library_name = "libbz2",
          .library = DICECACHE_HAS_BZIP2 ? &codecs::kBzip2 : nullptr,
          .starts_member = is_bzip2_stream},
};

template <class Test>
const Codec* first_codec(Test test) {
  const auto found = std::ranges::find_if(kCodecs, test);
  return found == kCodecs.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_without_library(const std::string& file, std::string_view kind,
                                         std::string_view library, std::string_view other_way) {
  throw EnvironmentError(
      fmt::format("{}: {} data needs {}, and this dicecache was built without it; {}, or install "
                  "that library and build again",
                  file, kind, library, other_way));
}

const CodecLibrary& library_for(const Codec& codec, const std::string& file,
                                std::string_view other_way) {
  if (codec.library == nullptr) {
    refuse_without_library(file, codec.name, codec.library_name, other_way);
  }
  return *codec.library;
}

}  // namespace

const Codec* find_codec(std::string_view head) {
  return first_codec([&](const Codec& codec) { return codec.starts_member(head); });
}

const Codec* codec_for_name(const std::filesystem::path& name) {
  const std::string ending = to_lower(name.extension().string());
  return first_codec([&](const Codec& codec) { return codec.ending == ending; });
}

const ZipLibrary& zip_library(const std::string& file) {
  const ZipLibrary* library = DICECACHE_HAS_ZLIB ? &codecs::kZlibForZip : nullptr;
  if (library == nullptr) {
    refuse_without_library(file, "zip", "zlib", "pipe it through unzip -p into --trace -");
  }
  return *library;
}

std::unique_ptr<MemberDecoder> start_decoder(const Codec& codec, const std::string& file) {
  return library_for(codec, file, fmt::format("pipe it through {} into --trace -", codec.unpacker))
      .start_decoder();
}

std::unique_ptr<MemberEncoder> start_encoder(const Codec& codec, const std::string& file) {
  return library_for(codec, file, fmt::format("leave {} off the name", codec.ending))
      .start_encoder();
}

}  // namespace dicecache
