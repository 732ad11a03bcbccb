#include <zlib.h>

#include "sim/trace/codecs/library.hpp"

namespace dicecache::codecs {
namespace {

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

class GzipEncoder final : public MemberEncoder {
 public:
  GzipEncoder() {
    constexpr int kLevel = 4;
    constexpr int kGzipWrapper = 16;
    const int status =
        deflateInit2(&stream_, kLevel, Z_DEFLATED, MAX_WBITS + kGzipWrapper, 8, Z_DEFAULT_STRATEGY);
    require_packed(status == Z_OK, "zlib", status);
  }
  ~GzipEncoder() override { deflateEnd(&stream_); }

  bool encode(std::span<const char>& input, std::span<char>& output, bool last) override {
    const int status = pump(stream_, input, output,
                            [&] { return deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH); });
    require_packed(status == Z_OK || status == Z_STREAM_END, "zlib", status);
    return status == Z_STREAM_END;
  }

 private:
  z_stream stream_{};
};

}  // namespace

const CodecLibrary kZlib = library_of<GzipDecoder, GzipEncoder>();

}  // namespace dicecache::codecs
