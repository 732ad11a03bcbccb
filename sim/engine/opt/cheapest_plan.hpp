#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/core/work_progress.hpp"
#include "sim/engine/opt/next_uses.hpp"

namespace dicecache {

/// Why this build cannot plan for that cache, if it cannot.
std::optional<std::string> obstacle_to_opt(const CacheConfig& cache);

/// For each step, whether its line must stay until its next use for the total miss cost to be
/// least. A full set always holds a line that need not stay. Nothing is marked in a set whose
/// lines all cost the same, as Belady's rule is already optimal there.
std::vector<bool> plan_cheapest(const NextUses& uses, const CacheConfig& cache,
                                const WorkProgress& progress = {});

}  // namespace dicecache
