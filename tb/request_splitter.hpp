#pragma once

#include <algorithm>
#include <cstdint>

#include "hw/controller_config.hpp"
#include "sim/core/reference.hpp"
#include "tb/cpu_request.hpp"

namespace dicecache {

/// Cuts references into requests of one word. The first word in each line is the access, and the
/// others follow it. A trace has no data, so each write gets a value of its own.
class RequestSplitter {
 public:
  explicit RequestSplitter(const ControllerConfig& config)
      : word_bytes_(config.word_bytes()), line_bytes_(config.cache.line_bytes) {}

  /// `batch` must live until empty().
  void load(Batch batch) { batch_ = batch; }
  bool empty() const { return batch_.empty(); }

  /// That of the request that next() will give.
  std::uint64_t program_counter() const { return batch_.program_counter(0); }

  CpuRequest next() {
    const Reference& reference = batch_.front();
    if (!reference.is_access()) {
      batch_ = batch_.subspan(1);
      return {maintenance_op(reference), reference.address};
    }
    const std::uint64_t address = reference.address + bytes_done_;
    const auto offset = static_cast<unsigned>(address & (word_bytes_ - 1));
    const unsigned bytes = std::min(word_bytes_ - offset, reference.size - bytes_done_);
    CpuRequest request{.address = address,
                       .follows = bytes_done_ != 0 && (address & (line_bytes_ - 1)) != 0};
    request.is_fetch = reference.kind == RefKind::kFetch;
    if (reference.kind == RefKind::kWrite) {
      request.whole_line =
          (address & (line_bytes_ - 1)) == 0 && reference.size - bytes_done_ >= line_bytes_;
      request.op = Op::kWrite;
      request.data = scramble(~++writes_) & low_bits(8 * word_bytes_);
      request.strobes = ((1U << bytes) - 1) << offset;
    }
    bytes_done_ += bytes;
    if (bytes_done_ == reference.size) {
      bytes_done_ = 0;
      batch_ = batch_.subspan(1);
    }
    return request;
  }

 private:
  static Op maintenance_op(const Reference& reference) {
    if (reference.kind == RefKind::kWriteBack) {
      return reference.size == 0 ? Op::kWriteBackAll : Op::kWriteBack;
    }
    return reference.size == 0 ? Op::kInvalidateAll : Op::kInvalidate;
  }

  unsigned word_bytes_;
  std::uint32_t line_bytes_;
  Batch batch_;
  std::uint32_t bytes_done_ = 0;
  std::uint64_t writes_ = 0;
};

}  // namespace dicecache
