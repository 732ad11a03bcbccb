#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sim/report/seed_summary.hpp"

namespace dicecache {

/// What one cache of a hierarchy did, as a mean over seeds.
struct LevelFigures {
  std::string name;
  /// From 1, nearest the CPU. The halves of a split level have the same.
  std::size_t depth = 0;
  double accesses = 0;
  double misses = 0;
  double writebacks = 0;
  /// Its misses for each of its own accesses, and for each access to the first level.
  double local_miss_rate = 0;
  double global_miss_rate = 0;
  std::optional<double> mpki{};
};

struct HierarchyFigures {
  std::vector<LevelFigures> levels;
  double memory_read_bytes = 0;
  double memory_write_bytes = 0;
  /// In cycles. An access waits for the first level, and for the reads that its refill takes from
  /// further out. Nothing waits for a write that a level passes on.
  double mean_access_time = 0;
};

/// For a request whose hierarchy is reported.
HierarchyFigures figures_of(const RunRequest& request, const SeedSummary& runs);

}  // namespace dicecache
