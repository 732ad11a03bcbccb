#pragma once

#include <cstdint>

#include "hw/base/cache_config.hpp"
#include "hw/counts.hpp"
#include "hw/parts/tag_array.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// A cache with no clock and no data: which lines it holds, which are dirty, and the counts.
/// Whoever uses it chooses the ways.
class FunctionalCache {
 public:
  explicit FunctionalCache(const CacheConfig& config) : config_(config), tags_(config) {}

  const CacheConfig& config() const { return config_; }
  const TagArray& tags() const { return tags_; }

  void count_hits(std::uint64_t hits) { counts_.hits += hits; }

  /// Reads or writes a line that is there. With no branch, since writes come irregularly.
  void touch(std::uint32_t set, unsigned way, bool is_write) {
    tags_.make_dirty(set, static_cast<WayMask>(dirties(is_write)) << way);
  }

  void count_miss(std::uint32_t set, std::uint64_t tag, bool is_write) {
    counts_.write_misses += static_cast<std::uint64_t>(is_write);
    counts_.read_misses += static_cast<std::uint64_t>(!is_write);
    const MissCosts& costs = config_.miss_costs;
    counts_.miss_cost += costs.regions().empty() ? 1 : costs.of(config_.line_address(tag, set));
  }

  void fill(std::uint32_t set, std::uint64_t tag, bool is_write, unsigned way, bool flushes_set) {
    const WayMask evicted = evicted_ways(flushes_set, tags_.valid(set), way);
    counts_.evictions += count_ones(evicted);
    counts_.writebacks += count_ones(tags_.dirty(set) & evicted);
    tags_.replace(set, evicted, way, tag, dirties(is_write));
  }

  void write_back(std::uint32_t set, WayMask ways) {
    counts_.writebacks += count_ones(tags_.dirty(set) & ways);
    tags_.make_clean(set, ways);
  }

  /// Serves a write-back or an invalidation, of one line or of all.
  void maintain(bool invalidates, bool whole_cache, std::uint64_t address) {
    const auto apply = [&](std::uint32_t set, WayMask ways) {
      invalidates ? tags_.invalidate(set, ways) : write_back(set, ways);
    };
    if (!whole_cache) {
      const std::uint32_t set = config_.set_of(address);
      apply(set, tags_.match(set, config_.tag_of(address)));
      return;
    }
    for (std::uint32_t set = 0; set < config_.sets; ++set) {
      apply(set, config_.all_ways());
    }
  }

  void restart_counts() { counts_ = {}; }

  /// Without the random bits.
  Counts counts() const {
    Counts counts = counts_;
    counts.dirty_at_end = tags_.dirty_lines();
    return counts;
  }

 private:
  bool dirties(bool is_write) const {
    return static_cast<int>(is_write) > static_cast<int>(config_.write_through);
  }

  CacheConfig config_;
  TagArray tags_;
  Counts counts_;
};

}  // namespace dicecache
