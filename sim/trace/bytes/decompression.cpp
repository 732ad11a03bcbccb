#include "sim/trace/bytes/decompression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/codecs/codec.hpp"

namespace dicecache {
namespace {

/// The members of a compressed file, one after another.
class DecompressedBytes final : public ByteSource {
 public:
  DecompressedBytes(std::unique_ptr<ByteSource> source, const Codec& codec, std::string name)
      : source_(std::move(source)), codec_(&codec), name_(std::move(name)), buffer_(kInputBytes) {}

  std::size_t read(std::span<char> buffer) override {
    if (!failure_.empty()) {
      throw InputError(failure_);
    }
    const std::size_t wanted = std::min(buffer.size(), kMostOutputBytes);
    std::span<char> output = buffer.first(wanted);
    while (output.size() == wanted && (decoder_ || start_member())) {
      decode(output);
    }
    return wanted - output.size();
  }

  std::optional<double> fraction_read() const override { return source_->fraction_read(); }

 private:
  static constexpr std::size_t kInputBytes = std::size_t{1} << 16U;
  static constexpr std::size_t kMostOutputBytes = std::size_t{1} << 30U;

  std::uint64_t position() const { return fetched_ - input_.size(); }

  /// Returns false if the source has ended.
  bool fetch() {
    const std::size_t kept = input_.size();
    if (input_.data() != buffer_.data()) {
      std::ranges::copy(input_, buffer_.begin());
    }
    input_ = std::span(buffer_).first(kept);
    const std::size_t count = source_->read_fully(std::span(buffer_).subspan(kept));
    fetched_ += count;
    input_ = std::span(buffer_).first(kept + count);
    return count != 0;
  }

  /// Tapes, block devices and xz put zeros after a member.
  void skip_padding() {
    do {
      input_ = {std::ranges::find_if(input_, [](char byte) { return byte != 0; }), input_.end()};
    } while (input_.size() < kCodecMagicBytes && fetch());
  }

  bool start_member() {
    skip_padding();
    if (input_.empty()) {
      return false;
    }
    const std::string_view head(input_.data(), input_.size());
    const Codec* codec = find_codec(head);
    if (codec == nullptr) {
      fail(fmt::format(
          "found {} after the end of the {} data; only another compressed member may follow, so "
          "copy the file again or keep its first {} bytes",
          quote(head.substr(0, 16)), codec_->name, position()));
    }
    codec_ = codec;
    decoder_ = start_decoder(*codec, name_);
    return true;
  }

  void decode(std::span<char>& output) {
    const bool starved = input_.empty() && !fetch();
    const std::size_t room = output.size();
    const MemberDecoder::Step step = decoder_->decode(input_, output);
    switch (step.state) {
      case MemberDecoder::State::kEnded:
        decoder_.reset();
        break;
      case MemberDecoder::State::kCorrupt:
        fail(fmt::format("the {} data is corrupt near here ({}); copy or compress the file again",
                         codec_->name, step.cause));
      case MemberDecoder::State::kWindowTooLarge:
        fail(
            fmt::format("the {} data needs a window over the limit of {} MiB; pipe it through {} "
                        "into --trace -",
                        codec_->name, 1U << (kMaxWindowBits - 20), codec_->unpacker));
      case MemberDecoder::State::kRunning:
        if (starved && output.size() == room) {
          fail(fmt::format(
              "the {} data ends too early; the file is cut short (truncated), so copy it again",
              codec_->name));
        }
    }
  }

  [[noreturn]] void fail(const std::string& reason) {
    failure_ = fmt::format("{}: byte {}: {}", name_, position(), reason);
    throw InputError(failure_);
  }

  std::unique_ptr<ByteSource> source_;
  const Codec* codec_;
  std::string name_;
  std::vector<char> buffer_;
  std::span<char> input_;
  std::uint64_t fetched_ = 0;
  /// Null between members.
  std::unique_ptr<MemberDecoder> decoder_;
  /// A decoder that has failed must not be called again.
  std::string failure_;
};

}  // namespace

Unpacked unpack(std::unique_ptr<ByteSource> bytes, const std::string& name) {
  // A download can add a second layer. More would only multiply the decoders' memory.
  constexpr unsigned kMostLayers = 2;
  auto peeked = std::make_unique<PeekedSource>(std::move(bytes), PeekedSource::kSampleBytes);
  unsigned layers = 0;
  while (const Codec* codec = find_codec(peeked->head())) {
    if (layers == kMostLayers) {
      throw InputError(fmt::format(
          "{}: found {} data inside {} layers of compression, which is the limit; unpack it first",
          name, codec->name, kMostLayers));
    }
    peeked = std::make_unique<PeekedSource>(
        std::make_unique<DecompressedBytes>(std::move(peeked), *codec,
                                            layers == 0 ? name : name + " (unpacked once)"),
        PeekedSource::kSampleBytes);
    ++layers;
  }
  return {std::move(peeked), layers != 0};
}

}  // namespace dicecache
