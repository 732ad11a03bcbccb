#include "sim/report/levels/level_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

#include "sim/report/format.hpp"
#include "sim/report/levels/core_report.hpp"
#include "sim/report/levels/level_figures.hpp"
#include "sim/report/text_table.hpp"

namespace dicecache {
namespace {

/// Two decimals, or three significant digits if that is more.
std::string small_number_text(double value) {
  const int decimals = value > 0 ? 2 - static_cast<int>(std::floor(std::log10(value))) : 2;
  return fmt::format("{:.{}f}", value, std::clamp(decimals, 2, 6));
}

std::string level_text(const LevelConfig& level) {
  const CacheConfig& cache = level.controller.cache;
  std::string text = fmt::format("{}: {}", level.name, shape_text(cache));
  if (level.refs != RefFilter::kAll) {
    text += level.refs == RefFilter::kData ? " for data" : " for instructions";
  }
  text += level.is_studied() ? "" : ", " + printable(level.controller.policy);
  text += cache.write_through ? ", write-through" : "";
  text += cache.write_allocate ? "" : ", no write-allocate";
  text += level.exclusive ? ", exclusive" : "";
  text += level.prefetch == Prefetch::kNone ? "" : ", prefetch " + name_of(level.prefetch);
  return text;
}

std::string hierarchy_text(const RunRequest& request) {
  const HierarchyConfig& hierarchy = request.hierarchy;
  std::string text =
      fmt::format("\nLevels from the CPU{}{}{}:\n",
                  hierarchy.cores() > 1 && !hierarchy.inner.empty()
                      ? fmt::format(", the inner ones summed over {} cores", hierarchy.cores())
                      : "",
                  hierarchy.is_inclusive() ? ", inclusive" : "",
                  hierarchy.miss_order == MissOrder::kWritebackFirst ? ", write-back first" : "");
  for (const LevelConfig& level : hierarchy.all_levels({request.cache})) {
    text += wrapped(fmt::format("{}, {}{}", level_text(level), counted(level.hit_cycles(), "cycle"),
                                level.latency ? "" : " by default"),
                    2);
  }
  return text + fmt::format("  memory: {}\n", counted(request.memory_latency, "cycle"));
}

std::vector<std::string> level_cells(std::string policy, const LevelFigures& level) {
  return {std::move(policy),
          level.name,
          whole_text(level.accesses),
          whole_text(level.misses),
          small_number_text(100 * level.local_miss_rate) + "%",
          small_number_text(100 * level.global_miss_rate) + "%",
          level.mpki ? small_number_text(*level.mpki) : "",
          whole_text(level.writebacks)};
}

}  // namespace

std::string level_tables(const RunRequest& request, std::span<const SeedSummary> policies) {
  TextTable levels({{.upper = "studied", .lower = "policy", .align = TextTable::Align::kLeft},
                    {.upper = "", .lower = "level", .align = TextTable::Align::kLeft},
                    {.upper = "", .lower = "accesses"},
                    {.upper = "", .lower = "misses"},
                    {.upper = "local", .lower = "miss rate"},
                    {.upper = "global", .lower = "miss rate"},
                    {.upper = "", .lower = "MPKI"},
                    {.upper = "", .lower = "write-backs"}});
  TextTable totals({{.upper = "studied", .lower = "policy", .align = TextTable::Align::kLeft},
                    {.upper = "bytes read", .lower = "from memory"},
                    {.upper = "bytes written", .lower = "to memory"},
                    {.upper = "mean access time", .lower = "in cycles"}});
  TextTable prefetches({{.upper = "studied", .lower = "policy", .align = TextTable::Align::kLeft},
                        {.upper = "", .lower = "level", .align = TextTable::Align::kLeft},
                        {.upper = "prefetches", .lower = "issued"},
                        {.upper = "", .lower = "filled"},
                        {.upper = "", .lower = "used"},
                        {.upper = "evicted", .lower = "unused"}});
  bool has_prefetches = false;
  const std::size_t shared = request.hierarchy.shared_levels().size();
  std::size_t first_shown = 0;
  for (const SeedSummary& runs : policies) {
    const HierarchyFigures figures = figures_of(request, runs);
    const std::string policy = printable(runs.first().policy);
    for (std::size_t index = std::exchange(first_shown, shared); index < figures.levels.size();
         ++index) {
      const std::string label = index < shared ? "any" : policy;
      levels.add_row(
          level_cells(index == 0 || index == shared ? label : "", figures.levels[index]));
      if (const LevelFigures& level = figures.levels[index]; !level.prefetches.empty()) {
        std::vector<std::string> cells = {label, level.name};
        std::ranges::transform(level.prefetches, std::back_inserter(cells), whole_text);
        prefetches.add_row(cells);
        has_prefetches = true;
      }
    }
    totals.add_row({policy, whole_text(figures.memory_read_bytes),
                    whole_text(figures.memory_write_bytes),
                    small_number_text(figures.mean_access_time)});
  }
  return fmt::format("{}\n{}\n{}{}{}", hierarchy_text(request), levels.text(),
                     has_prefetches ? prefetches.text() + "\n" : "", totals.text(),
                     core_table(policies));
}

std::string inner_levels_text(const HierarchyConfig& hierarchy) {
  std::string text;
  for (const LevelConfig& level : hierarchy.inner) {
    text += wrapped("behind " + level_text(level));
  }
  return text;
}

}  // namespace dicecache
