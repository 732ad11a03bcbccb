#include "sim/engine/levels/hierarchy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/core/reference.hpp"
#include "sim/engine/engine.hpp"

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

void check_level(const LevelConfig& level, const CacheConfig& studied) {
  const auto& [cache, policy, rng] = level.controller;
  if (cache.line_bytes > Reference::kMaxSize) {
    reject_level(level, "its line is over 1 MiB, the limit in a hierarchy");
  }
  if (cache.offset_bits() > studied.address_bits) {
    reject_level(level, "its line is longer than all the addresses; raise --address-bits");
  }
  if (level.is_studied()) {
    return;
  }
  if (is_opt(policy)) {
    reject_level(level, "only the cache under study can have opt; give it to --policy");
  }
  try {
    check_policy(policy, cache, rng);
  } catch (const InputError& error) {
    reject_level(level, error.what());
  }
}

void check_inclusion(std::span<const LevelConfig> levels) {
  const std::vector<TierConfig> tiers = tiers_of(levels);
  for (std::size_t depth = 1; depth < tiers.size(); ++depth) {
    for (const LevelConfig& outside : tiers[depth]) {
      for (const LevelConfig& inside : tiers[depth - 1]) {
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

bool any_reads_program_counters(std::span<const LevelConfig> levels) {
  return std::ranges::any_of(levels, reads_program_counters, &LevelConfig::controller);
}

bool Hierarchy::own_levels_read_program_counters() const {
  return any_reads_program_counters(std::span(inner).subspan(shared_levels().size())) ||
         any_reads_program_counters(outer);
}

bool Hierarchy::shares_levels_with(const Hierarchy& other) const {
  const auto behaviour = [](const LevelConfig& level) {
    const CacheConfig& cache = level.controller.cache;
    return std::tie(cache.sets, cache.ways, cache.line_bytes, cache.write_through,
                    cache.write_allocate, level.controller.policy, level.refs, level.seed);
  };
  return (shared_levels().empty() || miss_order == other.miss_order) &&
         std::ranges::equal(shared_levels(), other.shared_levels(), {}, behaviour, behaviour);
}

std::vector<LevelConfig> Hierarchy::all_levels(const ControllerConfig& studied) const {
  std::vector<LevelConfig> levels = inner;
  levels.push_back(
      {.name = std::string(LevelConfig::kStudiedName), .controller = studied, .latency = latency});
  levels.insert(levels.end(), outer.begin(), outer.end());
  return levels;
}

std::uint32_t Hierarchy::shortest_line() const {
  std::uint32_t shortest = CacheConfig::kMaxLineBytes;
  for (const auto* side : {&inner, &outer}) {
    for (const LevelConfig& level : *side) {
      shortest = std::min(shortest, level.controller.cache.line_bytes);
    }
  }
  return shortest;
}

void Hierarchy::validate(const CacheConfig& studied) const {
  if (!has_levels()) {
    return;
  }
  const std::vector<LevelConfig> levels = all_levels({studied});
  check_level_names(levels);
  if (const std::size_t depth = tiers_of(levels).size(); depth > kMaxDepth) {
    throw InputError(fmt::format(
        "there are {} levels with the cache under study, and the limit is {}", depth, kMaxDepth));
  }
  for (const LevelConfig& level : levels) {
    check_level(level, studied);
  }
  if (inclusive) {
    check_inclusion(levels);
  }
}

std::vector<TierConfig> tiers_of(std::span<const LevelConfig> levels) {
  std::vector<TierConfig> tiers;
  for (; !levels.empty(); levels = levels.subspan(tiers.back().size())) {
    const LevelConfig& first = levels.front();
    if (first.refs != RefFilter::kAll && (levels.size() == 1 || levels[1].takes(first.refs))) {
      const bool is_data = first.refs == RefFilter::kData;
      reject_level(first,
                   fmt::format("it is half of a split level, and nothing there takes the {}; put a "
                               "level with refs={} next to it, or leave them out with --refs {}",
                               is_data ? "fetches" : "reads and writes", is_data ? "instr" : "data",
                               ref_filter_name(first.refs)));
    }
    tiers.push_back(levels.first(first.refs == RefFilter::kAll ? 1 : 2));
  }
  return tiers;
}

}  // namespace dicecache
