#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hw/controller_config.hpp"
#include "sim/core/ref_filter.hpp"
#include "sim/engine/model/policy_profile.hpp"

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

  bool is_studied() const { return name == kStudiedName; }
  bool takes(RefFilter other) const { return overlap(refs, other); }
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
  /// The studied cache's.
  std::optional<unsigned> latency{};

  bool has_levels() const { return !inner.empty() || !outer.empty(); }
  /// Whether results have figures for each level.
  bool is_reported() const { return has_levels() || latency; }
  bool is_inclusive() const { return inclusive && has_levels(); }

  /// The levels that do the same whatever the studied cache does, and so run once for all.
  std::span<const LevelConfig> shared_levels() const {
    return std::span(inner).first(is_inclusive() ? 0 : inner.size());
  }
  bool shares_levels_with(const HierarchyConfig& other) const;

  std::vector<LevelConfig> all_levels(const ControllerConfig& studied) const;
  /// Whether memory comes next.
  bool is_outermost(const LevelConfig& level) const;
  std::uint32_t shortest_line() const;

  /// Throws InputError for levels that make no hierarchy around that cache. Returns the profiles of
  /// all_levels(), with an empty one for the studied cache.
  std::vector<PolicyProfile> validate(const CacheConfig& studied) const;
};

}  // namespace dicecache
