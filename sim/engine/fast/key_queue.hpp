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

/// Cuts references into keys, and can drop repeats: accesses to the line that their set served
/// last, but for its first write. They are hits that change nothing, and in real programs they are
/// most of the accesses.
class KeyQueue {
 public:
  static constexpr std::size_t kCapacity = 1024;
  static constexpr std::uint32_t kShortestLine = 4;

  /// Without allocation a write may leave its line out of the cache, and the next read is no hit.
  static bool can_drop_repeats(const CacheConfig& cache) {
    return cache.line_bytes >= kShortestLine && cache.write_allocate;
  }

  /// The largest power of two that divides the sets. Lines of one set are also together in a cache
  /// with so many sets, so a repeat there is one here.
  static std::uint32_t sets_for_repeats(const CacheConfig& cache) {
    return std::uint32_t{1} << lowest_one(cache.sets);
  }

  enum class Mode : std::uint8_t {
    kKeepAll,
    /// If the cache allows it.
    kDropRepeats,
    /// Keeps all, and sets all of kKeyFlags, for which the lines must be long enough.
    kFlagAll,
  };

  KeyQueue(const CacheConfig& cache, Mode mode);

  /// Replaces keys() with those at the start of `batch`, and returns the rest of it. Stops when
  /// full, or before a write-back or an invalidation.
  Batch refill(Batch batch);

  std::span<const AccessKey> keys() const { return {keys_.data(), size_}; }
  std::uint64_t repeats_dropped() const { return repeats_; }

  /// Call for each write-back and invalidation.
  void forget(const Reference& request);

 private:
  /// No access has this key.
  static constexpr AccessKey kNoLine = ~AccessKey{0};

  Batch gather(Batch batch);
  Batch take_in_vectors(Batch batch);
  AccessKey flags_of(const Reference& reference, std::uint64_t line) const;

  alignas(64) std::array<AccessKey, kCapacity + kKeyMargin> keys_{};
  std::size_t size_ = 0;
  LineCutter cutter_;
  unsigned offset_bits_;
  bool flags_all_;
  /// The access that each set served last. Empty if repeats are kept.
  std::vector<AccessKey> latest_;
  std::uint64_t repeats_ = 0;
};

}  // namespace dicecache
