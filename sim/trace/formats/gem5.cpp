#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "sim/trace/binary/binary_trace.hpp"
#include "sim/trace/binary/protobuf.hpp"
#include "sim/trace/bytes/byte_window.hpp"
#include "sim/trace/formats/gem5_commands.hpp"
#include "sim/trace/registry.hpp"

// A file is the magic number, a header and packets. Each message follows its length.
namespace dicecache {
namespace {

using gem5::Effect;
using std::string_view_literals::operator""sv;

constexpr std::string_view kMagic = "gem5";

// Fields of src/proto/packet.proto.
constexpr std::size_t kTick = 1;
constexpr std::size_t kCommand = 2;
constexpr std::size_t kAddress = 3;
constexpr std::size_t kSize = 4;
constexpr std::size_t kFlags = 5;
constexpr std::size_t kProgramCounter = 7;

// Flags of src/mem/request.hh.
constexpr std::uint64_t kInstructionFetch = 0x100;
constexpr std::uint64_t kUncacheable = 0x400;

/// The magic number is also a word, so a header must follow: a name, then a version or a frequency.
BinaryEvidence recognise_gem5(std::string_view head) {
  if (!head.starts_with(kMagic)) {
    return {};
  }
  head.remove_prefix(kMagic.size());
  if (!take_varint(head) || take_varint(head) != 0x0aU) {
    return {};
  }
  const std::uint64_t name_bytes = take_varint(head).value_or(head.size());
  const bool fits =
      name_bytes < head.size() && (head[name_bytes] == 0x10 || head[name_bytes] == 0x18);
  return {.typical = fits ? 1U : 0U, .examined = 1};
}

/// What the packets at the start of a file show.
gem5::Numbering numbering_of(std::string_view head) {
  gem5::Numbering numbering;
  head.remove_prefix(std::min(kMagic.size(), head.size()));
  for (bool is_header = true;; is_header = false) {
    const std::optional<std::uint64_t> size = take_varint(head);
    if (!size || *size > head.size() ||
        (!is_header && !numbering.learn(ProtobufNumbers(head.substr(0, *size))[kCommand]))) {
      return numbering;
    }
    head.remove_prefix(*size);
  }
}

class Gem5Trace final : public BinaryTrace {
 public:
  explicit Gem5Trace(BinaryInput input)
      : BinaryTrace(input), numbering_(numbering_of(input.head)), bytes_(std::move(input.bytes)) {
    collector().take_no_fetch_for_an_instruction();
  }

 private:
  std::optional<double> fraction_of_file() const override { return bytes_.fraction_read(); }

  bool read_some() override {
    if (!bytes_.holds(1)) {
      return false;
    }
    if (messages_ == 0) {
      read_header();
    }
    while (wants_more() && !bytes_.view().empty()) {
      read_packet(take_message());
    }
    return true;
  }

  void remark_at_end() override {
    if (!numbering_.is_newest()) {
      remark(fmt::format("its commands fit only an older gem5, and are read as in that of {}",
                         numbering_.era()));
    }
    if (prefetches_ + uncacheable_ + without_data_ != 0) {
      remark(
          fmt::format("left out prefetches: {}, uncacheable requests: {}, and upgrades, clean "
                      "evictions and others that move no new data: {}",
                      prefetches_, uncacheable_, without_data_));
    }
  }

  /// Asks for no byte beyond the length, since the file may be broken there.
  std::uint64_t take_length() {
    for (std::size_t wanted = 1; wanted <= kMostVarintBytes; ++wanted) {
      if (!bytes_.holds(wanted)) {
        reject_as_cut_short("the file ends inside the length of a record");
      }
      std::string_view start = bytes_.view().substr(0, wanted);
      if (const std::optional<std::uint64_t> length = take_varint(start)) {
        bytes_.drop(wanted);
        return *length;
      }
    }
    reject_as_corrupt("found a length that does not end");
  }

  ProtobufNumbers take_message() {
    constexpr std::uint64_t kMostBytes = std::uint64_t{1} << 20U;
    start_record(bytes_.position(), messages_++);
    const std::uint64_t size = take_length();
    if (size > kMostBytes) {
      reject_as_corrupt(fmt::format("found a record of {} bytes, over the limit of 1 MiB", size));
    }
    if (!bytes_.holds(size)) {
      reject_as_cut_short(fmt::format("the last record is partial, with {} of its {} bytes",
                                      bytes_.view().size(), size));
    }
    const ProtobufNumbers message(bytes_.view().substr(0, size));
    if (!message.is_valid()) {
      reject_as_corrupt("found a record that is no protobuf message");
    }
    bytes_.drop(size);
    return message;
  }

  void read_header() {
    if (!bytes_.holds(kMagic.size()) || !bytes_.view().starts_with(kMagic)) {
      reject("the file does not start with 'gem5'");
    }
    bytes_.drop(kMagic.size());
    // Only the other kinds of header have a number here: a flag, or the size of a window.
    constexpr std::size_t kOtherKind = 4;
    if (const ProtobufNumbers header = take_message(); header.has(kOtherKind)) {
      reject(fmt::format(
          "this is gem5's {} trace, and only its packet traces can be read; record one with a "
          "CommMonitor and a MemTraceProbe",
          header[kOtherKind] <= 1 ? "instruction" : "data dependency (elastic)"));
    }
  }

  void read_packet(const ProtobufNumbers& packet) {
    if (!packet.has(kTick) || !packet.has(kCommand) || !packet.has(kAddress) ||
        !packet.has(kSize)) {
      reject_as_corrupt("found a packet that lacks its tick, command, address or size");
    }
    if (!numbering_.learn(packet[kCommand])) {
      const std::string_view name = numbering_.name(packet[kCommand]);
      reject(fmt::format(
          "found command {} ({}), which is no request; record the probe point PktRequest, with "
          "gem5 20.1 or later",
          packet[kCommand], name.empty() ? "unknown" : name));
    }
    const Effect effect = numbering_.use(packet[kCommand]);
    if (effect == Effect::kPrefetch) {
      ++prefetches_;
    } else if (effect == Effect::kNoData) {
      ++without_data_;
    } else if ((packet[kFlags] & kUncacheable) != 0) {
      ++uncacheable_;
    } else {
      apply(effect, packet);
    }
  }

  void apply(Effect effect, const ProtobufNumbers& packet) {
    const auto access = [&](RefKind kind) {
      admit({.address = packet[kAddress],
             .size = packet[kSize],
             .kind = kind,
             .program_counter = packet[kProgramCounter]});
    };
    if (effect == Effect::kRead || effect == Effect::kSwap) {
      access((packet[kFlags] & kInstructionFetch) != 0 ? RefKind::kFetch : RefKind::kRead);
    }
    if (effect == Effect::kWrite || effect == Effect::kSwap) {
      access(RefKind::kWrite);
    }
    if (effect == Effect::kClean || effect == Effect::kFlush) {
      admit_for_each_line(RefKind::kWriteBack, packet[kAddress], packet[kSize]);
    }
    if (effect == Effect::kInvalidate || effect == Effect::kFlush) {
      admit_for_each_line(RefKind::kInvalidate, packet[kAddress], packet[kSize]);
    }
  }

  gem5::Numbering numbering_;
  ByteWindow bytes_;
  std::uint64_t messages_ = 0;
  std::uint64_t prefetches_ = 0;
  std::uint64_t uncacheable_ = 0;
  std::uint64_t without_data_ = 0;
};

std::unique_ptr<ReferenceSource> open_gem5(BinaryInput input) {
  return std::make_unique<Gem5Trace>(std::move(input));
}

}  // namespace

TraceFormat gem5_format() {
  return {.name = "gem5",
          .usage = "protobuf: command, address, size",
          .summary = "gem5's packet traces",
          .example =
              "gem5\x08\x0a\x03mon\x18\xe8\x07"
              "\x09\x08\x05\x10\x01\x18\x80\x20\x20\x08"
              "\x09\x08\x09\x10\x04\x18\xc0\x20\x20\x08"sv,
          .syntax = BinarySyntax{.recognise = recognise_gem5, .open = open_gem5},
          // Cleaning and invalidating act on each line of a range.
          .depends_on_line_size = true};
}

}  // namespace dicecache
