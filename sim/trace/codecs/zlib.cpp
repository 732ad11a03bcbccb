#include <zlib.h>

#include "sim/trace/codecs/library.hpp"

namespace dicecache::codecs {
namespace {

// zlib takes the kind of wrapper from the number that gives the window.
constexpr int kGzipWindow = MAX_WBITS + 16;
constexpr int kBareWindow = -MAX_WBITS;

template <int Window>
class Inflater final : public MemberDecoder {
 public:
  Inflater() { require_memory(inflateInit2(&stream_, Window) == Z_OK); }
  ~Inflater() override { inflateEnd(&stream_); }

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
    const int status =
        deflateInit2(&stream_, kLevel, Z_DEFLATED, kGzipWindow, 8, Z_DEFAULT_STRATEGY);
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

const CodecLibrary kZlib = library_of<Inflater<kGzipWindow>, GzipEncoder>();

const ZipLibrary kZlibForZip{
    .start_inflater = []() -> std::unique_ptr<MemberDecoder> {
      return std::make_unique<Inflater<kBareWindow>>();
    },
    .extend_checksum =
        [](std::uint32_t checksum, std::span<const char> bytes) {
          return static_cast<std::uint32_t>(
              crc32_z(checksum, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
        }};

}  // namespace dicecache::codecs
