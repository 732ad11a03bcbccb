#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hw/controller_config.hpp"
#include "sim/core/address_spaces.hpp"
#include "sim/core/ref_filter.hpp"
#include "sim/engine/model/policy_profile.hpp"
#include "sim/engine/model/prefetcher.hpp"

namespace dicecache {

/// One cache of a hierarchy.
struct LevelConfig {
  static constexpr std::string_view kStudiedName = "studied";
  static constexpr unsigned kDefaultLatency = 1;

  std::string name;
  ControllerConfig controller{};
  /// Anything but kAll makes it half of a split level.
  RefFilter refs = RefFilter::kAll;
  /// In cycles, for a hit.
  std::optional<unsigned> latency{};
  /// Never the run's, so that the level does the same under every seed of the studied cache.
  std::uint64_t seed = 0;
  /// As the user wrote it.
  std::string spelling{};
  Prefetch prefetch = Prefetch::kNone;
  /// It holds only what the level inside it has evicted.
  bool exclusive = false;

  unsigned hit_cycles() const { return latency.value_or(kDefaultLatency); }
  bool is_studied() const { return name == kStudiedName; }
  bool takes(RefFilter other) const { return overlap(refs, other); }
  bool reads_program_counters(const PolicyTraits& policy) const {
    return policy.reads_program_counters || prefetch == Prefetch::kStride;
  }
};

/// A level's one cache, or its two halves.
using LevelHalves = std::span<const LevelConfig>;

/// Throws InputError for a half without its other.
std::vector<LevelHalves> group_halves(std::span<const LevelConfig> levels);

enum class MissOrder : std::uint8_t { kRefillFirst, kWritebackFirst };

/// The caches around the one under study. Each list is in order from the CPU.
struct HierarchyConfig {
  /// With the studied cache. The halves of a split level count as one.
  static constexpr std::size_t kMaxDepth = 5;

  std::vector<LevelConfig> inner{};
  std::vector<LevelConfig> outer{};
  bool inclusive = false;
  MissOrder miss_order = MissOrder::kRefillFirst;
  /// These three are the studied cache's.
  std::optional<unsigned> latency{};
  Prefetch prefetch = Prefetch::kNone;
  bool exclusive = false;
  /// Of the cores, each of which has its own trace and inner levels. None for one plain trace.
  AddressSpaces spaces{};
  /// For each core, the ways of the studied cache that it may fill. Empty for all.
  std::vector<WayMask> core_ways{};

  unsigned cores() const { return spaces.cores(); }
  bool has_levels() const { return !inner.empty() || !outer.empty(); }
  /// Whether results have figures for each level.
  bool is_reported() const {
    return has_levels() || latency || cores() != 0 || prefetch != Prefetch::kNone;
  }
  bool is_inclusive() const { return inclusive && has_levels(); }

  /// The levels that do the same whatever the studied cache does, and so run once for all.
  std::span<const LevelConfig> shared_levels() const {
    return std::span(inner).first(is_inclusive() ? 0 : inner.size());
  }
  bool shares_levels_with(const HierarchyConfig& other) const;

  std::vector<LevelConfig> all_levels(const ControllerConfig& studied) const;
  /// Whether memory comes next.
  bool is_outermost(const LevelConfig& level) const;
  bool is_before_exclusive(const LevelConfig& level) const;
  std::uint32_t shortest_line() const;

  /// The option by which the studied cache does what the controller and the analyses do not, such
  /// as "--prefetch". Empty if there is none.
  std::string_view option_beyond_hardware() const;
  /// Why the studied cache cannot have this policy, which may be opt. Empty if it can.
  std::string obstacle_to(std::string_view policy, const PolicyTraits& traits) const;

  /// Throws InputError for levels that make no hierarchy around that cache. Returns the profiles of
  /// all_levels(), with an empty one for the studied cache.
  std::vector<PolicyProfile> validate(const CacheConfig& studied) const;
};

}  // namespace dicecache
