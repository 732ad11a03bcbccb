#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/reference_gate.hpp"
#include "sim/trace/trace_format.hpp"

namespace dicecache {

/// What came of decoding a block of records without checking each.
struct QuickBlock {
  /// How many were written, all of them accesses.
  std::size_t references = 0;
  /// The addresses of their last bytes, joined by OR.
  std::uint64_t address_bits = 0;
  /// False if any record needs a closer look.
  bool usual = false;
};

/// Gathers a batch from binary records of any length. It applies the filter and the limits, and
/// says in errors which record is at fault.
class RecordSink {
 public:
  explicit RecordSink(const BinaryInput& input);

  /// Whether the format was detected, and not given.
  bool detected() const { return detected_; }

  void clear() { count_ = 0; }
  Batch batch() const { return Batch(batch_).first(count_); }

  /// `offset` is in the unpacked bytes, and `index` counts from 0.
  void start_record(std::uint64_t offset, std::uint64_t index) {
    offset_ = offset;
    index_ = index;
  }

  void admit(Reference reference) {
    const auto verdict = gate_.judge(reference.kind, reference.address, reference.size);
    if (verdict == ReferenceGate::Verdict::kPass) {
      reference.address = reference.size == 0 ? 0 : reference.address;
      reserve(count_ + 1);
      batch_[count_++] = reference;
    } else if (verdict != ReferenceGate::Verdict::kFiltered) {
      reject(gate_.explain(verdict, reference.address, reference.size));
    }
  }

  /// Fills an empty batch through `decode`, which writes up to `most` references and returns a
  /// QuickBlock. If this is false, the records must go through admit() instead.
  template <class Decode>
  bool admit_quickly(std::size_t most, Decode decode) {
    // The gate must see one access for itself, or it would call the trace empty.
    if (!gate_.passed_any()) {
      return false;
    }
    reserve(most);
    const QuickBlock block = decode(batch_.data());
    if (!block.usual || (block.address_bits & too_wide_) != 0) {
      return false;
    }
    count_ = block.references;
    if (filter_ != RefFilter::kAll) {
      filter_batch();
    }
    return true;
  }

  [[noreturn]] void reject(const std::string& reason) const;

  /// At the end of the file. Throws InputError if no access has passed.
  void finish() const;

 private:
  void reserve(std::size_t references) {
    if (references > batch_.size()) {
      batch_.resize(std::bit_ceil(references));
    }
  }

  void filter_batch();

  std::string name_;
  std::string_view format_;
  bool detected_;
  RefFilter filter_;
  std::uint64_t too_wide_;
  ReferenceGate gate_;
  std::vector<Reference> batch_;
  std::size_t count_ = 0;
  std::uint64_t offset_ = 0;
  std::uint64_t index_ = 0;
};

}  // namespace dicecache
