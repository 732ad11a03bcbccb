#include "sim/trace/bytes/decompression.hpp"

#include <fmt/format.h>

#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/unpacking_source.hpp"
#include "sim/trace/bytes/zip_chunks.hpp"
#include "sim/trace/codecs/codec.hpp"

namespace dicecache {
namespace {

/// The members of a compressed file, one after another.
class DecompressedBytes final : public UnpackingSource {
 public:
  DecompressedBytes(std::unique_ptr<ByteSource> source, const Codec& codec, std::string name)
      : UnpackingSource(std::move(source), std::move(name)), codec_(&codec) {}

 private:
  bool advance(std::span<char>& output) override {
    if (!decoder_ && !start_member()) {
      return false;
    }
    decode(output);
    return true;
  }

  bool start_member() {
    input().skip_zeros();
    if (!input().holds(kCodecMagicBytes) && input().view().empty()) {
      return false;
    }
    const std::string_view head = input().view();
    const Codec* codec = find_codec(head);
    if (codec == nullptr) {
      fail<BrokenEnd>(fmt::format(
          "found {} after the end of the {} data; only another compressed member may follow, so "
          "copy the file again or keep its first {} bytes",
          quote(head.substr(0, 16)), codec_->name, input().position()));
    }
    codec_ = codec;
    decoder_ = start_decoder(*codec, name());
    return true;
  }

  void decode(std::span<char>& output) {
    const bool starved = !input().holds(1);
    const std::size_t room = output.size();
    const MemberDecoder::Step step = decoder_->decode(input().unused(), output);
    switch (step.state) {
      case MemberDecoder::State::kEnded:
        decoder_.reset();
        break;
      case MemberDecoder::State::kCorrupt:
        fail_as_corrupt(codec_->name, step.cause);
      case MemberDecoder::State::kWindowTooLarge:
        fail(
            fmt::format("the {} data needs a window over the limit of {} MiB; pipe it through {} "
                        "into --trace -",
                        codec_->name, 1U << (kMaxWindowBits - 20), codec_->unpacker));
      case MemberDecoder::State::kRunning:
        if (starved && output.size() == room) {
          fail_as_cut_short(codec_->name);
        }
    }
  }

  const Codec* codec_;
  /// Null between members.
  std::unique_ptr<MemberDecoder> decoder_;
};

}  // namespace

Unpacked unpack(std::unique_ptr<ByteSource> bytes, const std::string& name, const Notice& notice) {
  // A download can add a second layer. More would only multiply the decoders' memory.
  constexpr unsigned kMostLayers = 2;
  auto peeked = std::make_unique<PeekedSource>(std::move(bytes), PeekedSource::kSampleBytes);
  unsigned layers = 0;
  for (;; ++layers) {
    const Codec* codec = find_codec(peeked->head());
    if (codec == nullptr && !is_zip_of_chunks(peeked->head())) {
      break;
    }
    if (layers == kMostLayers) {
      throw InputError(fmt::format(
          "{}: found {} data inside {} layers of compression, which is the limit; unpack it first",
          name, codec == nullptr ? "zip" : codec->name, kMostLayers));
    }
    const std::string layer = layers == 0 ? name : name + " (unpacked once)";
    peeked = std::make_unique<PeekedSource>(
        codec == nullptr ? open_zip_of_chunks(std::move(peeked), layer, notice)
                         : std::make_unique<DecompressedBytes>(std::move(peeked), *codec, layer),
        PeekedSource::kSampleBytes);
  }
  return {std::move(peeked), layers != 0};
}

}  // namespace dicecache
