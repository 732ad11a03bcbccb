#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/counts.hpp"
#include "sim/engine/line_store.hpp"
#include "sim/engine/wide/bit_tree.hpp"

namespace dicecache {

/// As FunctionalCache, for any number of ways: the lines, which are dirty, and the counts. A hash
/// table finds a line, so no step goes through a set's ways. Lines are given by their addresses.
class WideLines {
 public:
  explicit WideLines(const CacheConfig& config);

  static std::uint64_t memory_bytes(const CacheConfig& config) { return 24 * config.lines(); }

  const CacheConfig& config() const { return config_; }

  std::optional<std::uint32_t> way_of(std::uint64_t line) const;
  std::optional<std::uint32_t> lowest_empty_way(std::uint32_t set) const;

  void hit(std::uint32_t set, std::uint32_t way, bool is_write);
  void count_miss(std::uint64_t line, bool is_write);

  /// Makes room in a way, if it holds a line.
  void evict(std::uint32_t set, std::uint32_t way, Departures& evicted);
  /// The way must be empty.
  void fill(std::uint64_t line, std::uint32_t way, bool is_write);

  /// As in LineStore.
  void write_back(std::optional<std::uint64_t> line, Departures& cleaned);
  std::optional<Departure> remove(std::uint64_t line);
  void remove_all();

  void restart_counts() { counts_ = {}; }
  /// Without the random bits.
  Counts counts() const;

 private:
  static constexpr std::uint32_t kNoSlot = ~std::uint32_t{0};

  std::uint32_t slot_at(std::uint32_t set, std::uint32_t way) const {
    return (set * config_.ways) + way;
  }
  std::size_t bucket_of(std::uint64_t line) const { return scramble(line) & (buckets_.size() - 1); }
  std::uint32_t slot_of(std::uint64_t line) const;
  Departure describe(std::uint32_t slot) const;
  void touch(std::uint32_t slot, bool is_write);
  void clean(std::uint32_t slot, Departures& cleaned);
  Departure vacate(std::uint32_t slot);

  CacheConfig config_;
  std::vector<std::uint64_t> lines_;
  /// The first slot of each chain, and for each slot the next.
  std::vector<std::uint32_t> buckets_;
  std::vector<std::uint32_t> chains_;
  BitTree empty_;
  BitTree dirty_;
  Counts counts_;
};

}  // namespace dicecache
