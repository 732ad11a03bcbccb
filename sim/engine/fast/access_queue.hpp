#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/fast/key_queue.hpp"
#include "sim/engine/line_access.hpp"

namespace dicecache {

/// As KeyQueue, but it gives tags and sets, takes lines of any length, and can keep program
/// counters.
class AccessQueue {
 public:
  enum class Mode : std::uint8_t { kKeepAll, kDropRepeats, kKeepProgramCounters };

  AccessQueue(const CacheConfig& cache, Mode mode);

  Batch refill(Batch batch);
  LineAccesses accesses() const {
    return {{accesses_.data(), size_}, counters_.empty() ? nullptr : counters_.data()};
  }
  std::uint64_t repeats_dropped() const { return keys_ ? keys_->repeats_dropped() : 0; }
  void forget(const Reference& request);

 private:
  Batch take_keys(KeyQueue& queue, Batch batch);
  Batch take_one_by_one(Batch batch);

  /// None where keys cannot say enough.
  std::optional<KeyQueue> keys_;
  std::array<LineAccess, KeyQueue::kCapacity> accesses_{};
  /// Empty unless they are kept.
  std::vector<std::uint64_t> counters_;
  LineCutter cutter_;
  unsigned offset_bits_;
  std::uint32_t sets_;
  /// Of the largest power of two that divides the sets.
  unsigned set_bits_;
  std::size_t size_ = 0;
};

}  // namespace dicecache
