#pragma once

#include <cstdint>
#include <string>

#include "hw/base/bits.hpp"
#include "sim/core/reference.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// The filter and the limits that stand between the records of any trace format and the cache.
class ReferenceGate {
 public:
  /// Those after kFiltered are refusals.
  enum class Verdict : std::uint8_t { kPass, kFiltered, kNoBytes, kTooLarge, kWraps, kTooWide };

  ReferenceGate(RefFilter filter, unsigned address_bits)
      : filter_(filter), address_bits_(address_bits), last_address_(low_bits(address_bits)) {}

  Verdict judge(RefKind kind, std::uint64_t address, std::uint64_t size) {
    if (size > Reference::kMaxSize) {
      return Verdict::kTooLarge;
    }
    if (kind == RefKind::kWriteBack || kind == RefKind::kInvalidate) {
      return size != 0 && address > last_address_ ? Verdict::kTooWide : Verdict::kPass;
    }
    if (size == 0) {
      return Verdict::kNoBytes;
    }
    if (filter_ == (kind == RefKind::kFetch ? RefFilter::kData : RefFilter::kInstr)) {
      ++filtered_;
      return Verdict::kFiltered;
    }
    const std::uint64_t last_byte = address + (size - 1);
    if (last_byte < address) {
      return Verdict::kWraps;
    }
    passed_any_ = true;
    return last_byte > last_address_ ? Verdict::kTooWide : Verdict::kPass;
  }

  bool passed_any() const { return passed_any_; }

  /// Why judge() refused a reference, and what would work.
  std::string explain(Verdict verdict, std::uint64_t address, std::uint64_t size) const;

  /// Throws InputError if no access has passed. `if_empty` says what a trace should hold.
  void require_accesses(const std::string& name, const std::string& if_empty) const;

 private:
  RefFilter filter_;
  unsigned address_bits_;
  std::uint64_t last_address_;
  std::uint64_t filtered_ = 0;
  bool passed_any_ = false;
};

}  // namespace dicecache
