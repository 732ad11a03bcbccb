#include "sim/report/levels/level_figures.hpp"

#include <algorithm>
#include <functional>
#include <span>

namespace dicecache {
namespace {

double share_of(double part, double whole) { return whole == 0 ? 0 : part / whole; }

/// A level's one cache or two halves, with their counts in one run.
struct CountedLevel {
  LevelHalves configs;
  std::span<const LevelCounts> counts;

  template <class Measure>
  double sum(const Measure& measure) const {
    double total = 0;
    for (std::size_t half = 0; half < configs.size(); ++half) {
      total += static_cast<double>(measure(configs[half], counts[half]));
    }
    return total;
  }
};

std::uint64_t accesses_of(const LevelConfig& /*config*/, const LevelCounts& level) {
  return level.counts.accesses();
}

double waited_cycles(std::span<const CountedLevel> grouped, unsigned memory_latency) {
  double cycles = grouped.back().sum([&](const LevelConfig& /*config*/, const LevelCounts& level) {
    return static_cast<double>(level.refills - level.background_refills) * memory_latency;
  });
  for (const CountedLevel& halves : grouped) {
    cycles += halves.sum([](const LevelConfig& config, const LevelCounts& level) {
      return static_cast<double>(level.counts.accesses() - level.background_accesses) *
             config.hit_cycles();
    });
  }
  return cycles;
}

std::uint64_t bytes_read(const LevelConfig& config, const LevelCounts& level) {
  return level.refills * config.controller.cache.line_bytes;
}

std::uint64_t bytes_sent(const LevelConfig& /*config*/, const LevelCounts& level) {
  return level.bytes_sent;
}

}  // namespace

TimeBound time_bound(const RunRequest& request, const RunResult& run) {
  const std::vector<LevelConfig> levels = request.hierarchy.all_levels({request.cache});
  TimeBound time;
  for (std::size_t index = 0; index <= request.hierarchy.inner.size(); ++index) {
    const std::uint64_t awaited = run.levels.empty() ? run.counts.accesses()
                                                     : run.levels[index].counts.accesses() -
                                                           run.levels[index].background_accesses;
    time.lookups += awaited * levels[index].hit_cycles();
  }
  // A refill is several accesses to a level with shorter lines.
  std::uint64_t pieces = 1;
  std::uint32_t longest_line = request.cache.line_bytes;
  for (const LevelHalves halves : group_halves(request.hierarchy.outer)) {
    const auto [shortest, longest] = std::minmax(halves.front().controller.cache.line_bytes,
                                                 halves.back().controller.cache.line_bytes);
    pieces *= std::max(longest_line / shortest, 1U);
    longest_line = longest;
    time.each_miss += pieces * std::max(halves.front().hit_cycles(), halves.back().hit_cycles());
  }
  time.each_miss += pieces * request.memory_latency;
  return time;
}

HierarchyFigures figures_of(const RunRequest& request, const SeedSummary& runs) {
  const std::vector<LevelConfig> levels = request.hierarchy.all_levels({request.cache});
  const std::vector<LevelHalves> configs = group_halves(levels);
  const auto grouped = [&](const RunResult& run) {
    std::vector<CountedLevel> all;
    all.reserve(configs.size());
    for (const LevelHalves halves : configs) {
      const auto first = static_cast<std::size_t>(halves.data() - levels.data());
      all.push_back({halves, std::span(run.levels).subspan(first, halves.size())});
    }
    return all;
  };
  HierarchyFigures figures{
      .levels = {},
      .memory_read_bytes =
          runs.mean([&](const RunResult& run) { return grouped(run).back().sum(bytes_read); }),
      .memory_write_bytes =
          runs.mean([&](const RunResult& run) { return grouped(run).back().sum(bytes_sent); }),
      .cycles = runs.mean([&](const RunResult& run) {
        return waited_cycles(grouped(run), request.memory_latency);
      })};
  // What reaches the first level is the same under every seed.
  figures.mean_access_time =
      share_of(figures.cycles, grouped(runs.first()).front().sum(accesses_of));
  const double first_accesses =
      runs.sum([&](const RunResult& run) { return grouped(run).front().sum(accesses_of); });
  for (std::size_t depth = 1; depth <= configs.size(); ++depth) {
    for (const LevelConfig& config : configs[depth - 1]) {
      const auto metric = [index = figures.levels.size()](auto count) {
        return [=](const RunResult& run) { return std::invoke(count, run.levels[index].counts); };
      };
      const double misses = runs.sum(metric(&Counts::misses));
      LevelFigures level{.name = config.name,
                         .depth = depth,
                         .accesses = runs.mean(metric(&Counts::accesses)),
                         .misses = runs.mean(metric(&Counts::misses)),
                         .writebacks = runs.mean(metric(&Counts::writebacks)),
                         .local_miss_rate = share_of(misses, runs.sum(metric(&Counts::accesses))),
                         .global_miss_rate = share_of(misses, first_accesses)};
      if (const std::optional<std::uint64_t> instructions = runs.first().instructions) {
        level.mpki = mpki(level.misses, *instructions);
      }
      for (const auto& count :
           std::span(kPrefetchCounts)
               .first(config.prefetch == Prefetch::kNone ? 0 : kPrefetchCounts.size())) {
        level.prefetches.push_back(runs.mean(
            metric([&](const Counts& counts) { return counts.prefetches.*count.second; })));
      }
      figures.levels.push_back(level);
    }
  }
  return figures;
}

}  // namespace dicecache
