#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/core/instruction_set.hpp"
#include "sim/core/line_aligned.hpp"
#include "sim/core/ref_filter.hpp"
#include "sim/engine/model/line_key.hpp"

namespace dicecache {

/// Whether a cache has only what every shortcut knows: the usual sets, and a fill on every miss. A
/// member that is added to CacheConfig makes this false, unless it has its default.
inline bool is_conventional(const CacheConfig& cache) {
  return cache == CacheConfig{.sets = cache.sets,
                              .ways = cache.ways,
                              .line_bytes = cache.line_bytes,
                              .address_bits = cache.address_bits,
                              .write_through = cache.write_through,
                              .miss_costs = cache.miss_costs};
}

/// Cuts references into keys, and is the one filter of repeats. A repeat is an access to the line
/// that its set served last, other than its first write. It is a hit that changes nothing, and in
/// real programs most accesses are such.
class LineSplitter {
 public:
  /// A key needs a bit for the write, and a filter one more.
  static constexpr std::uint32_t kShortestLine = 2;
  static constexpr std::uint32_t kShortestFilteredLine = 4;
  static constexpr std::size_t kMostReferences = 1024;
  static constexpr std::uint64_t kMemoryBytes = 24 * kMostReferences;

  /// Each gives what the one before does, and takes longer.
  enum class Detail : std::uint8_t {
    kWrites,   // keys with kWriteFlag, and the demand's accesses
    kTraffic,  // all of the demand
    kOrigins,  // the place of each key's reference; only this heeds `refs`
  };

  struct Rules {
    std::uint32_t line_bytes;
    Detail detail = Detail::kWrites;
    /// From sets_for_repeats(), or 0 to keep repeats.
    std::uint32_t sets = 0;
    bool keeps_writes = false;
    /// Needs kTraffic, and lines of kShortestFlaggedLine.
    bool has_all_flags = false;
    RefFilter refs = RefFilter::kAll;
  };

  /// The largest power of two that divides the sets. A repeat in a cache with so many sets is also
  /// one in any with the same lines and a multiple of them.
  static std::uint32_t sets_for_repeats(const CacheConfig& cache) {
    return std::uint32_t{1} << lowest_one(cache.sets);
  }

  explicit LineSplitter(const Rules& rules);

  /// Replaces keys() with those of the references from `start` on, and returns where it stopped:
  /// when it has enough, or before anything but a read, a write or a fetch. That may be within a
  /// long reference, so the next call must go on from there.
  std::size_t split(Batch batch, std::size_t start = 0);

  /// Copies the references that are not wholly repeats, and returns how many. It needs kOrigins.
  std::size_t copy_all_but_repeats(Batch batch, Reference* kept);

  /// Call for each write-back and invalidation.
  void forget(const Reference& request);

  std::span<const LineKey> keys() const { return {keys_.data(), size_}; }
  const std::uint32_t* origins() const { return origins_.data(); }
  Demand& demand() { return demand_; }
  const Demand& demand() const { return demand_; }
  bool has_dropped_any() const { return has_dropped_any_; }

 private:
  static constexpr LineKey kNoKey = ~LineKey{0};
  static constexpr std::size_t kVectorStep = 8;

  /// Takes references within single lines, and leaves out the keys that equal one of the last two
  /// with no other of their set between. Returns where it stopped. Only for AVX2.
  template <Detail>
  [[DICECACHE_AVX2]] std::size_t split_in_vectors(Batch batch, std::size_t start);
  /// Returns whether it got to the end.
  bool split_one(Reference rest, std::size_t origin, std::uint64_t most_lines);
  template <bool kMovesOrigins>
  void drop_repeats();
  template <Detail, bool kHasVectors>
  std::size_t split_as(Batch batch, std::size_t start);
  template <Detail>
  [[DICECACHE_AVX2]] std::size_t split_with_avx2(Batch batch, std::size_t start);

  Rules rules_;
  unsigned offset_bits_;
  LineKey flags_;
  LineAlignedVector<LineKey> keys_;
  std::vector<std::uint32_t> origins_;
  std::size_t size_ = 0;
  /// The key that each set served last.
  std::vector<LineKey> latest_;
  Demand demand_;
  bool has_dropped_any_ = false;
  /// Of the reference in which the latest split() stopped.
  std::uint32_t bytes_done_ = 0;
};

}  // namespace dicecache
