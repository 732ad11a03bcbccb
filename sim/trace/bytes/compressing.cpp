#include "sim/trace/bytes/compressing.hpp"

#include <utility>

namespace dicecache {

Compressor::Compressor(const std::filesystem::path& name, ByteSink sink) : sink_(std::move(sink)) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 18U;
  if (const Codec* codec = codec_for_name(name)) {
    encoder_ = start_encoder(*codec, name.string());
    room_.resize(kPieceBytes);
  }
}

void Compressor::write(std::string_view bytes) {
  if (!encoder_) {
    sink_(bytes);
  }
  while (encoder_ && !bytes.empty()) {
    std::span<const char> piece(bytes.substr(0, room_.size()));
    bytes.remove_prefix(piece.size());
    while (!piece.empty()) {
      pack(piece, false);
    }
  }
}

void Compressor::finish() {
  for (std::span<const char> nothing; encoder_ && !pack(nothing, true);) {
  }
}

bool Compressor::pack(std::span<const char>& input, bool last) {
  std::span<char> room(room_);
  const bool ended = encoder_->encode(input, room, last);
  sink_({room_.data(), room_.size() - room.size()});
  return ended;
}

bool names_compression(const std::filesystem::path& name) {
  return codec_for_name(name) != nullptr;
}

}  // namespace dicecache
