#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "sim/trace/collecting/reference_collector.hpp"
#include "sim/trace/trace_format.hpp"

namespace dicecache {

/// What came of decoding a block of records without checking each.
struct QuickBlock {
  /// How many were written, all of them accesses.
  std::size_t references = 0;
  std::size_t fetches = 0;
  /// The addresses of their last bytes, joined by OR.
  std::uint64_t address_bits = 0;
  /// False if any record needs a closer look.
  bool usual = false;
};

/// Leads binary records of any length to a collector, and says in errors which record is at fault.
class RecordSink {
 public:
  RecordSink(const BinaryInput& input, ReferenceCollector& collector);

  /// Whether the format was detected, and not given.
  bool detected() const { return detected_; }

  ReferenceCollector& collector() const { return *collector_; }

  /// `offset` is in the unpacked bytes, and `index` counts from 0.
  void start_record(std::uint64_t offset, std::uint64_t index) {
    offset_ = offset;
    index_ = index;
  }

  [[gnu::always_inline]] void admit(const RawReference& reference) {
    const auto verdict = collector_->add(reference);
    if (verdict > ReferenceGate::Verdict::kFiltered) {
      reject(collector_->explain(verdict, reference));
    }
  }

  /// A write-back or an invalidation of each line that these bytes touch.
  void admit_for_each_line(RefKind kind, std::uint64_t address, std::uint64_t size);

  /// Adds references through `decode`, which writes up to `most` and returns a QuickBlock. If this
  /// is false, the records must go through admit() instead.
  template <class Decode>
  bool admit_quickly(std::size_t most, Decode decode) {
    Reference* const room = collector_->room_for_accesses(most);
    if (room == nullptr) {
      return false;
    }
    const QuickBlock block = decode(room);
    if (!block.usual || (block.address_bits & too_wide_) != 0) {
      return false;
    }
    collector_->take_unfiltered(block.references, block.fetches);
    return true;
  }

  [[noreturn]] void reject(const std::string& reason) const;

  /// Blames the file, unless it never looked like this format.
  [[noreturn]] void reject_as_corrupt(const std::string& found) const;
  [[noreturn]] void reject_as_cut_short(const std::string& found) const;

  /// For standard error.
  void remark(const std::string& text) const;

  /// Remarks, once, if the data does not look like the format that was given.
  void voice_doubt();

  /// At the end of the file. Throws InputError if no access has passed.
  void finish() const;

 private:
  [[noreturn]] void reject_as(const std::string& found, std::string_view damage) const;

  std::string name_;
  std::string_view format_;
  bool detected_;
  std::uint64_t too_wide_;
  std::uint64_t line_bytes_;
  Notice notice_;
  std::string doubt_;
  bool doubt_is_voiced_ = false;
  ReferenceCollector* collector_;
  std::uint64_t offset_ = 0;
  std::uint64_t index_ = 0;
};

}  // namespace dicecache
