#pragma once

#include <span>
#include <string>

#include "sim/report/seed_summary.hpp"

namespace dicecache {

/// The levels, what each did under each policy, and what that asks of memory and of the CPU. For a
/// request whose hierarchy is reported.
std::string level_tables(const RunRequest& request, std::span<const SeedSummary> policies);

/// A line for each, or nothing.
std::string inner_levels_text(const HierarchyConfig& hierarchy);

}  // namespace dicecache
