#include "sim/report/levels/level_figures.hpp"

#include "sim/report/statistics.hpp"

namespace dicecache {
namespace {

double share_of(double part, double whole) { return whole == 0 ? 0 : part / whole; }

/// A level's one cache or two halves, with their counts in one run.
struct CountedTier {
  TierConfig configs;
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

double access_time(std::span<const CountedTier> tiers, unsigned memory_latency) {
  double cycles = tiers.back().sum([&](const LevelConfig& /*config*/, const LevelCounts& level) {
    return static_cast<double>(level.refills - level.background_refills) * memory_latency;
  });
  for (const CountedTier& tier : tiers) {
    cycles += tier.sum([](const LevelConfig& config, const LevelCounts& level) {
      return static_cast<double>(level.counts.accesses() - level.background_accesses) *
             config.latency.value_or(LevelConfig::kDefaultLatency);
    });
  }
  return share_of(cycles, tiers.front().sum(accesses_of));
}

}  // namespace

HierarchyFigures figures_of(const RunRequest& request, std::span<const RunResult> by_seed) {
  const std::vector<LevelConfig> levels = request.hierarchy.all_levels({request.cache});
  const std::vector<TierConfig> configs = tiers_of(levels);
  HierarchyFigures figures;
  for (std::size_t depth = 1; depth <= configs.size(); ++depth) {
    for (const LevelConfig& level : configs[depth - 1]) {
      figures.levels.push_back({.name = level.name, .depth = depth});
    }
  }
  double first_accesses = 0;
  for (const RunResult& result : by_seed) {
    std::vector<CountedTier> tiers;
    tiers.reserve(configs.size());
    for (const TierConfig tier : configs) {
      const auto first = static_cast<std::size_t>(tier.data() - levels.data());
      tiers.push_back({tier, std::span(result.levels).subspan(first, tier.size())});
    }
    for (std::size_t index = 0; index < levels.size(); ++index) {
      const Counts& counts = result.levels[index].counts;
      figures.levels[index].accesses += static_cast<double>(counts.accesses());
      figures.levels[index].misses += static_cast<double>(counts.misses());
      figures.levels[index].writebacks += static_cast<double>(counts.writebacks);
    }
    first_accesses += tiers.front().sum(accesses_of);
    figures.memory_read_bytes +=
        tiers.back().sum([](const LevelConfig& config, const LevelCounts& level) {
          return level.refills * config.controller.cache.line_bytes;
        });
    figures.memory_write_bytes += tiers.back().sum(
        [](const LevelConfig& /*config*/, const LevelCounts& level) { return level.bytes_sent; });
    figures.mean_access_time += access_time(tiers, request.memory_latency);
  }

  const auto seeds = static_cast<double>(by_seed.size());
  for (LevelFigures& level : figures.levels) {
    level.local_miss_rate = share_of(level.misses, level.accesses);
    level.global_miss_rate = share_of(level.misses, first_accesses);
    level.accesses /= seeds;
    level.misses /= seeds;
    level.writebacks /= seeds;
    if (const std::optional<std::uint64_t> instructions = by_seed.front().instructions) {
      level.mpki = mpki(level.misses, *instructions);
    }
  }
  figures.memory_read_bytes /= seeds;
  figures.memory_write_bytes /= seeds;
  figures.mean_access_time /= seeds;
  return figures;
}

}  // namespace dicecache
