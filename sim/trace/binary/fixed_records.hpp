#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstddef>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sim/trace/binary/record_sink.hpp"

namespace dicecache {

static_assert(std::endian::native == std::endian::little, "records are read as they lie in memory");

/// For BinarySyntax::recognise. A `Record` is laid out as in the file, and has is_typical().
template <class Record>
BinaryEvidence count_typical_records(std::string_view head) {
  BinaryEvidence evidence{.examined = head.size() / sizeof(Record)};
  for (std::size_t index = 0; index < evidence.examined; ++index) {
    Record record{};
    std::memcpy(&record, &head[index * sizeof(Record)], sizeof(Record));
    evidence.typical += record.is_typical() ? 1 : 0;
  }
  return evidence;
}

/// Reads records of one size, in blocks. One `Decoder` serves the whole file. It has:
///   Record, kRecordsInBlock
///   void decode(const Record&, RecordSink&)
/// For speed it may add these, which are tried first:
///   kMostReferences, of one record
///   static QuickBlock decode_quickly(std::span<const Record>, Reference* out)
template <class Decoder>
class FixedRecordTrace final : public CollectedTrace {
 public:
  explicit FixedRecordTrace(BinaryInput input)
      : CollectedTrace(*input.options, *input.cache),
        sink_(input, collector()),
        bytes_(std::move(input.bytes)),
        records_(Decoder::kRecordsInBlock) {}

  Batch next() override {
    collector().clear();
    while (collector().size() == 0) {
      const std::span<const Record> block =
          collector().has_ended() ? std::span<const Record>() : read_block();
      if (block.empty()) {
        sink_.finish();
        break;
      }
      if (!decode_quickly(block)) {
        for (std::size_t index = 0; index < block.size() && !collector().has_ended(); ++index) {
          start_record(index);
          decoder_.decode(block[index], sink_);
        }
      }
      records_before_ += block.size();
    }
    return collector().batch();
  }

 private:
  using Record = typename Decoder::Record;

  std::optional<double> fraction_of_file() const override { return bytes_->fraction_read(); }

  std::span<const Record> read_block() {
    const std::size_t size = bytes_->read_fully(
        {reinterpret_cast<char*>(records_.data()), records_.size() * sizeof(Record)});
    if (const std::size_t rest = size % sizeof(Record); rest != 0) {
      start_record(size / sizeof(Record));
      sink_.reject(
          fmt::format("the last record is partial, with {} of its {} bytes; the file is cut "
                      "short (truncated), so copy it again",
                      rest, sizeof(Record)));
    }
    return std::span(records_).first(size / sizeof(Record));
  }

  bool decode_quickly([[maybe_unused]] std::span<const Record> block) {
    if constexpr (requires { &Decoder::decode_quickly; }) {
      return sink_.admit_quickly(block.size() * Decoder::kMostReferences, [block](Reference* out) {
        return Decoder::decode_quickly(block, out);
      });
    } else {
      return false;
    }
  }

  void start_record(std::size_t index_in_block) {
    const std::uint64_t index = records_before_ + index_in_block;
    sink_.start_record(index * sizeof(Record), index);
  }

  RecordSink sink_;
  std::unique_ptr<ByteSource> bytes_;
  Decoder decoder_;
  std::vector<Record> records_;
  std::uint64_t records_before_ = 0;
};

/// For BinarySyntax::open.
template <class Decoder>
std::unique_ptr<ReferenceSource> open_fixed_records(BinaryInput input) {
  return std::make_unique<FixedRecordTrace<Decoder>>(std::move(input));
}

}  // namespace dicecache
