#include "sim/engine/model/hierarchy_config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/core/reference.hpp"

namespace dicecache {
namespace {

[[noreturn]] void reject_level(const LevelConfig& level, const std::string& reason) {
  throw InputError(fmt::format("level {}: {}", quote(level.name), reason));
}

void check_level_names(std::span<const LevelConfig> levels) {
  std::set<std::string> names;
  for (const LevelConfig& level : levels) {
    const std::string name = to_lower(level.name);
    if (!names.insert(name).second) {
      reject_level(level, name == LevelConfig::kStudiedName
                              ? "that is the name of the cache under study; choose another"
                              : "the name is given twice; give each level its own");
    }
  }
}

PolicyProfile check_level(const LevelConfig& level, const CacheConfig& studied) {
  const auto& [cache, policy, rng] = level.controller;
  if (cache.line_bytes > Reference::kMaxSize) {
    reject_level(level, "its line is over 1 MiB, the limit in a hierarchy");
  }
  if (cache.offset_bits() > studied.address_bits) {
    reject_level(level, "its line is longer than all the addresses; raise --address-bits");
  }
  if (level.is_studied()) {
    return {};
  }
  if (is_opt(policy)) {
    reject_level(level, "only the cache under study can have opt; give it to --policy");
  }
  try {
    return profile_of(policy, cache, rng);
  } catch (const InputError& error) {
    reject_level(level, error.what());
  }
}

void check_inclusion(std::span<const LevelConfig> levels) {
  const std::vector<LevelHalves> grouped = group_halves(levels);
  for (std::size_t depth = 1; depth < grouped.size(); ++depth) {
    for (const LevelConfig& outside : grouped[depth]) {
      for (const LevelConfig& inside : grouped[depth - 1]) {
        if (outside.takes(inside.refs) &&
            outside.controller.cache.line_bytes < inside.controller.cache.line_bytes) {
          reject_level(outside, fmt::format("its lines are shorter than those of {}, so it cannot "
                                            "include them; lengthen them or leave out --inclusive",
                                            quote(inside.name)));
        }
      }
    }
  }
}

}  // namespace

std::vector<LevelHalves> group_halves(std::span<const LevelConfig> levels) {
  std::vector<LevelHalves> grouped;
  for (; !levels.empty(); levels = levels.subspan(grouped.back().size())) {
    const LevelConfig& first = levels.front();
    if (first.refs != RefFilter::kAll && (levels.size() == 1 || levels[1].takes(first.refs))) {
      const bool is_data = first.refs == RefFilter::kData;
      reject_level(first,
                   fmt::format("it is half of a split level, and nothing there takes the {}; put a "
                               "level with refs={} next to it, or leave them out with --refs {}",
                               is_data ? "fetches" : "reads and writes", is_data ? "instr" : "data",
                               ref_filter_name(first.refs)));
    }
    grouped.push_back(levels.first(first.refs == RefFilter::kAll ? 1 : 2));
  }
  return grouped;
}

bool HierarchyConfig::shares_levels_with(const HierarchyConfig& other) const {
  const auto behaviour = [](const LevelConfig& level) {
    const CacheConfig& cache = level.controller.cache;
    return std::tie(cache.sets, cache.ways, cache.line_bytes, cache.write_through,
                    cache.write_allocate, level.controller.policy, level.refs, level.seed);
  };
  return (shared_levels().empty() || miss_order == other.miss_order) &&
         std::ranges::equal(shared_levels(), other.shared_levels(), {}, behaviour, behaviour);
}

std::vector<LevelConfig> HierarchyConfig::all_levels(const ControllerConfig& studied) const {
  std::vector<LevelConfig> levels = inner;
  levels.push_back(
      {.name = std::string(LevelConfig::kStudiedName), .controller = studied, .latency = latency});
  levels.insert(levels.end(), outer.begin(), outer.end());
  return levels;
}

bool HierarchyConfig::is_outermost(const LevelConfig& level) const {
  return outer.empty()
             ? level.is_studied()
             : std::ranges::count(group_halves(outer).back(), level.name, &LevelConfig::name) != 0;
}

std::uint32_t HierarchyConfig::shortest_line() const {
  std::uint32_t shortest = CacheConfig::kMaxLineBytes;
  for (const auto* side : {&inner, &outer}) {
    for (const LevelConfig& level : *side) {
      shortest = std::min(shortest, level.controller.cache.line_bytes);
    }
  }
  return shortest;
}

std::vector<PolicyProfile> HierarchyConfig::validate(const CacheConfig& studied) const {
  if (!has_levels()) {
    return std::vector<PolicyProfile>(1);
  }
  const std::vector<LevelConfig> levels = all_levels({studied});
  check_level_names(levels);
  if (const std::size_t depth = group_halves(levels).size(); depth > kMaxDepth) {
    throw InputError(fmt::format(
        "there are {} levels with the cache under study, and the limit is {}", depth, kMaxDepth));
  }
  std::vector<PolicyProfile> profiles;
  profiles.reserve(levels.size());
  for (const LevelConfig& level : levels) {
    profiles.push_back(check_level(level, studied));
  }
  if (inclusive) {
    check_inclusion(levels);
  }
  return profiles;
}

}  // namespace dicecache
