#include "sim/trace/bytes/codecs.hpp"

#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <new>

namespace dicecache {
namespace {

using std::string_view_literals::operator""sv;

void require_memory(bool granted) {
  if (!granted) {
    throw std::bad_alloc();
  }
}

/// zlib, liblzma and libbz2 name the four fields of their streams alike.
template <class Stream, class Call>
auto pump(Stream& stream, std::span<char>& input, std::span<char>& output, Call call) {
  stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
  stream.avail_in = static_cast<decltype(stream.avail_in)>(input.size());
  stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
  stream.avail_out = static_cast<decltype(stream.avail_out)>(output.size());
  const auto status = call();
  input = input.last(stream.avail_in);
  output = output.last(stream.avail_out);
  return status;
}

class GzipDecoder final : public MemberDecoder {
 public:
  GzipDecoder() {
    constexpr int kGzipWrapper = 16;
    require_memory(inflateInit2(&stream_, kGzipWrapper + MAX_WBITS) == Z_OK);
  }
  ~GzipDecoder() override { inflateEnd(&stream_); }

  Step decode(std::span<char>& input, std::span<char>& output) override {
    const int status = pump(stream_, input, output, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    require_memory(status != Z_MEM_ERROR);
    if (status == Z_OK || status == Z_BUF_ERROR) {
      return {};
    }
    if (status == Z_STREAM_END) {
      return {State::kEnded};
    }
    return {State::kCorrupt, stream_.msg == nullptr ? "invalid data" : stream_.msg};
  }

 private:
  z_stream stream_{};
};

class XzDecoder final : public MemberDecoder {
 public:
  XzDecoder() {
    constexpr std::uint64_t kMemory = (std::uint64_t{1} << kMaxWindowBits) + (1U << 20U);
    require_memory(lzma_stream_decoder(&stream_, kMemory, 0) == LZMA_OK);
  }
  ~XzDecoder() override { lzma_end(&stream_); }

  Step decode(std::span<char>& input, std::span<char>& output) override {
    const lzma_ret status =
        pump(stream_, input, output, [&] { return lzma_code(&stream_, LZMA_RUN); });
    require_memory(status != LZMA_MEM_ERROR);
    switch (status) {
      case LZMA_OK:
      case LZMA_BUF_ERROR:
        return {};
      case LZMA_STREAM_END:
        return {State::kEnded};
      case LZMA_MEMLIMIT_ERROR:
        return {State::kWindowTooLarge};
      case LZMA_OPTIONS_ERROR:
        return {State::kCorrupt, "unknown options in a header"};
      default:
        return {State::kCorrupt, "invalid data or a wrong checksum"};
    }
  }

 private:
  lzma_stream stream_{};
};

class ZstdDecoder final : public MemberDecoder {
 public:
  ZstdDecoder() : context_(ZSTD_createDCtx()) {
    require_memory(context_ != nullptr);
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, kMaxWindowBits);
  }
  ~ZstdDecoder() override { ZSTD_freeDCtx(context_); }

  Step decode(std::span<char>& input, std::span<char>& output) override {
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const std::size_t status = ZSTD_decompressStream(context_, &to, &from);
    input = input.subspan(from.pos);
    output = output.subspan(to.pos);
    const ZSTD_ErrorCode error = ZSTD_getErrorCode(status);
    require_memory(error != ZSTD_error_memory_allocation);
    if (error == ZSTD_error_no_error) {
      return {status == 0 ? State::kEnded : State::kRunning};
    }
    if (error == ZSTD_error_frameParameter_windowTooLarge) {
      return {State::kWindowTooLarge};
    }
    return {State::kCorrupt, ZSTD_getErrorName(status)};
  }

 private:
  ZSTD_DCtx* context_;
};

class Bzip2Decoder final : public MemberDecoder {
 public:
  Bzip2Decoder() { require_memory(BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK); }
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

  Step decode(std::span<char>& input, std::span<char>& output) override {
    const int status = pump(stream_, input, output, [&] { return BZ2_bzDecompress(&stream_); });
    require_memory(status != BZ_MEM_ERROR);
    if (status == BZ_OK || status == BZ_STREAM_END) {
      return {status == BZ_OK ? State::kRunning : State::kEnded};
    }
    return {State::kCorrupt, "invalid data or a wrong checksum"};
  }

 private:
  bz_stream stream_{};
};

template <class Decoder>
std::unique_ptr<MemberDecoder> start_decoder() {
  return std::make_unique<Decoder>();
}

constexpr Codec kGzipCodec{"gzip", "gzip -dc", start_decoder<GzipDecoder>};
constexpr Codec kXzCodec{"xz", "xz -dc", start_decoder<XzDecoder>};
constexpr Codec kZstdCodec{"zstd", "zstd -dc --long=31", start_decoder<ZstdDecoder>};
constexpr Codec kBzip2Codec{"bzip2", "bzip2 -dc", start_decoder<Bzip2Decoder>};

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

}  // namespace

const Codec* find_codec(std::string_view head) {
  if (has_magic(head, "\x1f\x8b\x08")) {
    return &kGzipCodec;
  }
  if (has_magic(head, "\xfd\x37zXZ\0"sv)) {
    return &kXzCodec;
  }
  if (has_magic(head, "\x28\xb5\x2f\xfd") || is_skippable_zstd_frame(head)) {
    return &kZstdCodec;
  }
  return is_bzip2_stream(head) ? &kBzip2Codec : nullptr;
}

}  // namespace dicecache
