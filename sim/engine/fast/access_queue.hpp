#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/fast/vector_steps.hpp"
#include "sim/engine/line_access.hpp"

namespace dicecache {

/// Cuts references into accesses to lines, and can drop repeats: accesses to the line that their
/// set served last, but for its first write. They are hits that change nothing, and in real
/// programs they are most of the accesses.
class AccessQueue {
 public:
  static constexpr std::size_t kCapacity = 1024;

  /// Without allocation a write may leave its line out of the cache, and the next read is no hit.
  static bool can_drop_repeats(const CacheConfig& cache) {
    return cache.line_bytes >= 4 && cache.write_allocate;
  }

  /// The largest power of two that divides the sets. Lines of one set are also together in a cache
  /// with so many sets, so a repeat there is one here.
  static std::uint32_t sets_for_repeats(const CacheConfig& cache) {
    return std::uint32_t{1} << lowest_one(cache.sets);
  }

  enum class Mode : std::uint8_t { kKeepAll, kDropRepeats, kKeepProgramCounters };

  AccessQueue(const CacheConfig& cache, Mode mode);

  /// Replaces accesses() with those at the start of `batch`, and returns the rest of it. Stops when
  /// full, or before a write-back or an invalidation.
  Batch refill(Batch batch);

  LineAccesses accesses() const {
    return {{accesses_.data(), size_}, counters_.empty() ? nullptr : counters_.data()};
  }
  std::uint64_t repeats_dropped() const { return repeats_; }

  /// Call when a line may have left the cache other than through an access.
  void forget_set(std::uint32_t set) { latest_[set & low_bits(set_bits_)] = kNoLine; }
  void forget_all_sets();

 private:
  /// No access has this key.
  static constexpr AccessKey kNoLine = ~AccessKey{0};

  template <class Take>
  bool take_lines(const Reference& reference, const Take& take);
  Batch take_accesses(Batch batch);
  Batch gather_keys(Batch batch, std::size_t& count);
  void keep_all_but_repeats(std::size_t count);

  alignas(64) std::array<AccessKey, kCapacity + (2 * kKeyMargin)> keys_{};
  std::array<AccessKey, kCapacity + kKeyMargin> candidates_{};
  std::array<LineAccess, kCapacity> accesses_{};
  /// Empty unless they are kept.
  std::vector<std::uint64_t> counters_;
  unsigned offset_bits_;
  std::uint32_t sets_;
  /// Of sets_for_repeats().
  unsigned set_bits_;
  bool drops_repeats_;
  /// The access that each set served last.
  std::vector<AccessKey> latest_;
  std::size_t size_ = 0;
  std::uint64_t repeats_ = 0;
  /// Of the first reference of the batch, when it was too long to take at once.
  std::uint64_t lines_taken_ = 0;
};

}  // namespace dicecache
