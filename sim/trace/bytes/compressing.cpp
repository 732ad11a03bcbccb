#include "sim/trace/bytes/compressing.hpp"

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <array>
#include <new>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// What one call of a library did.
struct PackingStep {
  std::size_t input_left;
  std::size_t room_left;
  bool ended;
};

void require_packed(bool succeeded, std::string_view library, int status) {
  if (!succeeded) {
    throw EnvironmentError(fmt::format("cannot compress: {} gave error {}", library, status));
  }
}

// The levels are low ones: traces are long, and repeat enough to shrink well at any level.
class GzipPacker {
 public:
  GzipPacker() {
    constexpr int kLevel = 4;
    constexpr int kGzipWrapper = 16;
    const int status =
        deflateInit2(&stream_, kLevel, Z_DEFLATED, MAX_WBITS + kGzipWrapper, 8, Z_DEFAULT_STRATEGY);
    require_packed(status == Z_OK, "zlib", status);
  }
  ~GzipPacker() { deflateEnd(&stream_); }

  PackingStep step(std::string_view input, std::span<char> room, bool last) {
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
    stream_.avail_in = static_cast<uInt>(input.size());
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    const int status = deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH);
    require_packed(status == Z_OK || status == Z_STREAM_END, "zlib", status);
    return {stream_.avail_in, stream_.avail_out, status == Z_STREAM_END};
  }

 private:
  z_stream stream_{};
};

class XzPacker {
 public:
  XzPacker() {
    constexpr std::uint32_t kPreset = 1;
    const lzma_ret status = lzma_easy_encoder(&stream_, kPreset, LZMA_CHECK_CRC64);
    require_packed(status == LZMA_OK, "liblzma", static_cast<int>(status));
  }
  ~XzPacker() { lzma_end(&stream_); }

  PackingStep step(std::string_view input, std::span<char> room, bool last) {
    stream_.next_in = reinterpret_cast<const std::uint8_t*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    stream_.avail_out = room.size();
    const lzma_ret status = lzma_code(&stream_, last ? LZMA_FINISH : LZMA_RUN);
    require_packed(status == LZMA_OK || status == LZMA_STREAM_END, "liblzma",
                   static_cast<int>(status));
    return {stream_.avail_in, stream_.avail_out, status == LZMA_STREAM_END};
  }

 private:
  lzma_stream stream_{};
};

class ZstdPacker {
 public:
  ZstdPacker() {
    if (!context_) {
      throw std::bad_alloc();
    }
    // The library leaves it out by default, and damage would then go unseen.
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  PackingStep step(std::string_view input, std::span<char> room, bool last) {
    ZSTD_inBuffer in{input.data(), input.size(), 0};
    ZSTD_outBuffer out{room.data(), room.size(), 0};
    const std::size_t pending =
        ZSTD_compressStream2(context_.get(), &out, &in, last ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_isError(pending) != 0) {
      throw EnvironmentError(fmt::format("cannot compress: {}", ZSTD_getErrorName(pending)));
    }
    return {in.size - in.pos, out.size - out.pos, last && pending == 0};
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
};

class Bzip2Packer {
 public:
  Bzip2Packer() {
    constexpr int kBlockSize = 3;
    const int status = BZ2_bzCompressInit(&stream_, kBlockSize, 0, 0);
    require_packed(status == BZ_OK, "libbz2", status);
  }
  ~Bzip2Packer() { BZ2_bzCompressEnd(&stream_); }

  PackingStep step(std::string_view input, std::span<char> room, bool last) {
    stream_.next_in = const_cast<char*>(input.data());
    stream_.avail_in = static_cast<unsigned>(input.size());
    stream_.next_out = room.data();
    stream_.avail_out = static_cast<unsigned>(room.size());
    const int status = BZ2_bzCompress(&stream_, last ? BZ_FINISH : BZ_RUN);
    require_packed(status >= BZ_OK, "libbz2", status);
    return {stream_.avail_in, stream_.avail_out, status == BZ_STREAM_END};
  }

 private:
  bz_stream stream_{};
};

template <class Packer>
class PackedOutput final : public Compressor {
 public:
  explicit PackedOutput(ByteSink sink) : sink_(std::move(sink)) {}
  PackedOutput(const PackedOutput&) = delete;
  PackedOutput& operator=(const PackedOutput&) = delete;

  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      const std::string_view piece = bytes.substr(0, kPieceBytes);
      bytes.remove_prefix(piece.size() - pack(piece, false).input_left);
    }
  }

  void finish() override {
    while (!pack({}, true).ended) {
    }
  }

 private:
  static constexpr std::size_t kPieceBytes = std::size_t{1} << 18U;

  PackingStep pack(std::string_view input, bool last) {
    const PackingStep step = packer_.step(input, room_, last);
    sink_({room_.data(), room_.size() - step.room_left});
    return step;
  }

  ByteSink sink_;
  Packer packer_;
  std::vector<char> room_ = std::vector<char>(kPieceBytes);
};

class PlainOutput final : public Compressor {
 public:
  explicit PlainOutput(ByteSink sink) : sink_(std::move(sink)) {}

  void write(std::string_view bytes) override { sink_(bytes); }
  void finish() override {}

 private:
  ByteSink sink_;
};

template <class Packer>
std::unique_ptr<Compressor> open_packed(ByteSink sink) {
  return std::make_unique<PackedOutput<Packer>>(std::move(sink));
}

struct Packing {
  std::string_view ending;
  std::unique_ptr<Compressor> (*open)(ByteSink);
};

constexpr std::array kPackings{
    Packing{".gz", open_packed<GzipPacker>}, Packing{".xz", open_packed<XzPacker>},
    Packing{".zst", open_packed<ZstdPacker>}, Packing{".bz2", open_packed<Bzip2Packer>}};

const Packing* packing_for(const std::filesystem::path& name) {
  const std::string ending = to_lower(name.extension().string());
  for (const Packing& packing : kPackings) {
    if (packing.ending == ending) {
      return &packing;
    }
  }
  return nullptr;
}

}  // namespace

bool names_compression(const std::filesystem::path& name) { return packing_for(name) != nullptr; }

std::unique_ptr<Compressor> open_compressor(const std::filesystem::path& name, ByteSink sink) {
  if (const Packing* packing = packing_for(name)) {
    return packing->open(std::move(sink));
  }
  return std::make_unique<PlainOutput>(std::move(sink));
}

}  // namespace dicecache
