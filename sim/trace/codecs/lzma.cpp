#include <lzma.h>

#include "sim/trace/codecs/library.hpp"

namespace dicecache::codecs {
namespace {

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

class XzEncoder final : public MemberEncoder {
 public:
  XzEncoder() {
    constexpr std::uint32_t kPreset = 1;
    const lzma_ret status = lzma_easy_encoder(&stream_, kPreset, LZMA_CHECK_CRC64);
    require_packed(status == LZMA_OK, "liblzma", static_cast<int>(status));
  }
  ~XzEncoder() override { lzma_end(&stream_); }

  bool encode(std::span<const char>& input, std::span<char>& output, bool last) override {
    const lzma_ret status = pump(
        stream_, input, output, [&] { return lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN); });
    require_packed(status == LZMA_OK || status == LZMA_STREAM_END, "liblzma",
                   static_cast<int>(status));
    return status == LZMA_STREAM_END;
  }

 private:
  lzma_stream stream_{};
};

}  // namespace

const CodecLibrary kLzma = library_of<XzDecoder, XzEncoder>();

}  // namespace dicecache::codecs
