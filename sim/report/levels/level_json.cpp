#include "sim/report/levels/level_json.hpp"

#include <nlohmann/json.hpp>

#include <string>
#include <utility>

#include "sim/report/guard_report.hpp"

namespace dicecache {
namespace {

using OrderedJson = nlohmann::ordered_json;

OrderedJson level_config_json(const LevelConfig& level, std::size_t depth) {
  const CacheConfig& cache = level.controller.cache;
  return {{"name", level.name},
          {"depth", depth},
          {"refs", ref_filter_name(level.refs)},
          {"size", cache.size_bytes()},
          {"sets", cache.sets},
          {"ways", cache.ways},
          {"line", cache.line_bytes},
          {"write", cache.write_through ? "through" : "back"},
          {"write_allocate", cache.write_allocate},
          {"prefetch", name_of(level.prefetch)},
          {"exclusive", level.exclusive},
          {"policy", level.controller.policy},
          {"latency", level.hit_cycles()}};
}

void add_rates_json(const LevelFigures& figures, OrderedJson& level) {
  level["miss_rate"] = figures.local_miss_rate;
  level["global_miss_rate"] = figures.global_miss_rate;
  if (figures.mpki) {
    level["mpki"] = *figures.mpki;
  }
}

}  // namespace

void add_prefetches_json(Prefetch kind, const PrefetchCounts& counts, OrderedJson& result) {
  if (kind == Prefetch::kNone) {
    return;
  }
  for (const auto& [key, count] : kPrefetchCounts) {
    result[key] = counts.*count;
  }
}

void add_levels_json(const RunRequest& request, const RunResult& run, OrderedJson& result) {
  if (!request.hierarchy.is_reported()) {
    return;
  }
  const HierarchyFigures figures = figures_of(request, SeedSummary({&run, 1}));
  result["memory_read_bytes"] = static_cast<std::uint64_t>(figures.memory_read_bytes);
  result["memory_write_bytes"] = static_cast<std::uint64_t>(figures.memory_write_bytes);
  result["mean_access_time"] = figures.mean_access_time;
  const std::vector<LevelConfig> levels = request.hierarchy.all_levels({request.cache, run.policy});
  for (std::size_t index = 0; index < levels.size(); ++index) {
    const Counts& counts = run.levels[index].counts;
    OrderedJson level = level_config_json(levels[index], figures.levels[index].depth);
    level.update({{"accesses", counts.accesses()},
                  {"hits", counts.hits},
                  {"misses", counts.misses()},
                  {"read_misses", counts.read_misses},
                  {"write_misses", counts.write_misses},
                  {"writes", run.levels[index].writes},
                  {"refills", run.levels[index].refills},
                  {"evictions", counts.evictions},
                  {"writebacks", counts.writebacks},
                  {"dirty_at_end", counts.dirty_at_end},
                  {"bypasses", counts.bypasses},
                  {"back_invalidations", run.levels[index].back_invalidations},
                  {"random_bits", counts.random_bits}});
    add_prefetches_json(levels[index].prefetch, counts.prefetches, level);
    add_guard_json(levels[index].controller.policy, counts.guard, level);
    add_rates_json(figures.levels[index], level);
    result["levels"].push_back(std::move(level));
  }
}

void add_figures_json(const HierarchyFigures& figures, OrderedJson& design) {
  design["memory_read_bytes"] = figures.memory_read_bytes;
  design["memory_write_bytes"] = figures.memory_write_bytes;
  design["mean_access_time"] = figures.mean_access_time;
  for (const LevelFigures& means : figures.levels) {
    OrderedJson level{{"name", means.name},
                      {"accesses", means.accesses},
                      {"misses", means.misses},
                      {"writebacks", means.writebacks}};
    for (std::size_t count = 0; count < means.prefetches.size(); ++count) {
      level[kPrefetchCounts.at(count).first] = means.prefetches[count];
    }
    add_rates_json(means, level);
    design["levels"].push_back(std::move(level));
  }
}

void flatten_levels_json(OrderedJson& result) {
  static const OrderedJson described = level_config_json({}, 0);
  const OrderedJson levels = result.value("levels", OrderedJson::array());
  result.erase("levels");
  for (const OrderedJson& level : levels) {
    for (const auto& member : level.items()) {
      if (!described.contains(member.key())) {
        result[level["name"].get<std::string>() + "." + member.key()] = member.value();
      }
    }
  }
}

}  // namespace dicecache
