#include <bzlib.h>

#include "sim/trace/codecs/library.hpp"

namespace dicecache::codecs {
namespace {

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

class Bzip2Encoder final : public MemberEncoder {
 public:
  Bzip2Encoder() {
    constexpr int kBlockSize = 3;
    const int status = BZ2_bzCompressInit(&stream_, kBlockSize, 0, 0);
    require_packed(status == BZ_OK, "libbz2", status);
  }
  ~Bzip2Encoder() override { BZ2_bzCompressEnd(&stream_); }

  bool encode(std::span<const char>& input, std::span<char>& output, bool last) override {
    const int status = pump(stream_, input, output,
                            [&] { return BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN); });
    require_packed(status >= BZ_OK, "libbz2", status);
    return status == BZ_STREAM_END;
  }

 private:
  bz_stream stream_{};
};

}  // namespace

const CodecLibrary kBzip2 = library_of<Bzip2Decoder, Bzip2Encoder>();

}  // namespace dicecache::codecs
