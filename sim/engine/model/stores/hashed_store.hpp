#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "hw/parts/tag_store.hpp"
#include "sim/engine/model/stores/bit_tree.hpp"

namespace dicecache {

/// As TagStore, for any number of ways. A hash table finds a line, so no step goes through a set.
class HashedStore {
 public:
  static constexpr std::uint64_t kBytesPerLine = 24;

  explicit HashedStore(const CacheConfig& config);

  std::uint32_t find(const LineAccess& access) const;
  std::uint32_t lowest_empty_way(std::uint32_t set) const;
  void touch(const LineAccess& access, std::uint32_t way);
  /// No policy with a wide form flushes its set.
  void fill(const LineAccess& access, std::uint32_t way, bool flushes_set, Evictions* evicted);
  void write_back(std::uint32_t set, std::uint32_t way, Evictions* cleaned);
  void write_back_all(Evictions* cleaned);
  bool remove(std::uint32_t set, std::uint32_t way);
  void remove_all();
  void restart_counts() { evictions_ = writebacks_ = 0; }
  void add_counts(Counts& counts) const;

 private:
  static constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

  std::uint32_t slot_at(std::uint32_t set, std::uint32_t way) const {
    return (set * config_.ways) + way;
  }
  std::size_t bucket_of(std::uint64_t line) const { return scramble(line) & (buckets_.size() - 1); }

  CacheConfig config_;
  /// Their addresses, by slot.
  std::vector<std::uint64_t> lines_;
  /// The first slot of each chain, and for each slot the next.
  std::vector<std::uint32_t> buckets_;
  std::vector<std::uint32_t> chains_;
  BitTree empty_;
  BitTree dirty_;
  std::uint64_t evictions_ = 0;
  std::uint64_t writebacks_ = 0;
};

}  // namespace dicecache
