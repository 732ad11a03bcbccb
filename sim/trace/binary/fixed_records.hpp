#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "sim/core/instruction_set.hpp"
#include "sim/trace/binary/binary_trace.hpp"

namespace dicecache {

static_assert(std::endian::native == std::endian::little, "records are read as they lie in memory");

/// Visits the whole records of `head`. A `Record` is laid out as in the file.
template <class Record, class Visit>
void for_each_record(std::string_view head, Visit visit) {
  for (; head.size() >= sizeof(Record); head.remove_prefix(sizeof(Record))) {
    Record record{};
    head.copy(reinterpret_cast<char*>(&record), sizeof(Record));
    visit(record);
  }
}

/// For BinarySyntax::recognise, if a `Record` has is_typical(). A partial record counts against
/// the format, so that it takes three whole ones to call a file cut short.
template <class Record>
BinaryEvidence count_typical_records(std::string_view head) {
  BinaryEvidence evidence{.examined = (head.size() + sizeof(Record) - 1) / sizeof(Record)};
  for_each_record<Record>(
      head, [&](const Record& record) { evidence.typical += record.is_typical() ? 1 : 0; });
  return evidence;
}

/// Reads records of one size, in blocks. One `Decoder` serves the whole file. It has:
///   Record, kRecordsInBlock
///   void decode(const Record&, BinaryTrace&)
/// It may have a constructor that takes the BinaryInput, and:
///   void remark_at_end(BinaryTrace&)
/// For speed it may add these, which are tried first:
///   kMostReferences, of one record
///   static QuickBlock decode_quickly(std::span<const Record>, Reference* out)
template <class Decoder>
class FixedRecordTrace final : public BinaryTrace {
 public:
  explicit FixedRecordTrace(BinaryInput input)
      : BinaryTrace(input),
        decoder_(make_decoder(input)),
        bytes_(std::move(input.bytes)),
        records_(Decoder::kRecordsInBlock) {}

 private:
  using Record = typename Decoder::Record;
  /// Few enough that a batch is still in the first-level cache when the engine reads it.
  static constexpr std::size_t kRecordsInPiece = 992;

  static Decoder make_decoder([[maybe_unused]] const BinaryInput& input) {
    if constexpr (std::is_default_constructible_v<Decoder>) {
      return {};
    } else {
      return Decoder(input);
    }
  }

  std::optional<double> fraction_of_file() const override { return bytes_->fraction_read(); }

  bool read_some() override {
    if (waiting_.empty()) {
      if (in_block_.empty() && !read_block()) {
        return false;
      }
      waiting_ = in_block_.first(std::min(in_block_.size(), kRecordsInPiece));
      in_block_ = in_block_.subspan(waiting_.size());
      if (decode_quickly(waiting_)) {
        decoded_ += std::exchange(waiting_, {}).size();
      }
    }
    for (; !waiting_.empty() && wants_more(); waiting_ = waiting_.subspan(1), ++decoded_) {
      start_next_record();
      decoder_.decode(waiting_.front(), *this);
    }
    return true;
  }

  void remark_at_end() override {
    if constexpr (requires { &Decoder::remark_at_end; }) {
      decoder_.remark_at_end(*this);
    }
  }

  /// A partial record is refused only when its turn comes, since --length may stop before it.
  bool read_block() {
    const std::size_t size = bytes_->read_sound_part(
        {reinterpret_cast<char*>(records_.data()), records_.size() * sizeof(Record)});
    if (partial_bytes_ != 0) {
      start_next_record();
      reject_as_cut_short(fmt::format("the last record is partial, with {} of its {} bytes",
                                      partial_bytes_, sizeof(Record)));
    }
    partial_bytes_ = size % sizeof(Record);
    in_block_ = std::span(records_).first(size / sizeof(Record));
    return size != 0;
  }

  bool decode_quickly([[maybe_unused]] std::span<const Record> block) {
    if constexpr (requires { &Decoder::decode_quickly; }) {
      return admit_quickly(block.size() * Decoder::kMostReferences, [block](Reference* out) {
        return instruction_set() >= InstructionSet::kAvx2 ? decode_with_avx2(block, out)
                                                          : Decoder::decode_quickly(block, out);
      });
    } else {
      return false;
    }
  }

  /// The same code, for the compiler to put in wider vectors.
  [[DICECACHE_AVX2, gnu::flatten]] static QuickBlock decode_with_avx2(std::span<const Record> block,
                                                                      Reference* out) {
    return Decoder::decode_quickly(block, out);
  }

  void start_next_record() { start_record(decoded_ * sizeof(Record), decoded_); }

  Decoder decoder_;
  std::unique_ptr<ByteSource> bytes_;
  std::vector<Record> records_;
  /// The piece that is being decoded, and the records after it.
  std::span<const Record> waiting_;
  std::span<const Record> in_block_;
  std::uint64_t decoded_ = 0;
  std::size_t partial_bytes_ = 0;
};

/// For BinarySyntax::open.
template <class Decoder>
std::unique_ptr<ReferenceSource> open_fixed_records(BinaryInput input) {
  return std::make_unique<FixedRecordTrace<Decoder>>(std::move(input));
}

}  // namespace dicecache
