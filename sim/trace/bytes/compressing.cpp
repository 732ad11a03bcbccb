#include "sim/trace/bytes/compressing.hpp"

#include <span>
#include <utility>
#include <vector>

#include "sim/trace/codecs/codec.hpp"

namespace dicecache {
namespace {

class PackedOutput final : public Compressor {
 public:
  PackedOutput(std::unique_ptr<MemberEncoder> encoder, ByteSink sink)
      : encoder_(std::move(encoder)), sink_(std::move(sink)) {}

  void write(std::string_view bytes) override {
    while (!bytes.empty()) {
      std::span<const char> piece(bytes.substr(0, kPieceBytes));
      bytes.remove_prefix(piece.size());
      while (!piece.empty()) {
        pack(piece, false);
      }
    }
  }

  void finish() override {
    std::span<const char> nothing;
    while (!pack(nothing, true)) {
    }
  }

 private:
  static constexpr std::size_t kPieceBytes = std::size_t{1} << 18U;

  bool pack(std::span<const char>& input, bool last) {
    std::span<char> room(room_);
    const bool ended = encoder_->encode(input, room, last);
    sink_({room_.data(), room_.size() - room.size()});
    return ended;
  }

  std::unique_ptr<MemberEncoder> encoder_;
  ByteSink sink_;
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

}  // namespace

bool names_compression(const std::filesystem::path& name) {
  return codec_for_name(name) != nullptr;
}

std::unique_ptr<Compressor> open_compressor(const std::filesystem::path& name, ByteSink sink) {
  if (const Codec* codec = codec_for_name(name)) {
    return std::make_unique<PackedOutput>(start_encoder(*codec, name.string()), std::move(sink));
  }
  return std::make_unique<PlainOutput>(std::move(sink));
}

}  // namespace dicecache
