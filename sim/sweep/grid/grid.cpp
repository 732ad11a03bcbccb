#include "sim/sweep/grid/grid.hpp"

#include <fmt/format.h>

namespace dicecache {
namespace {

std::string extra_parameters_key(const Grid& grid, const GridRun& run) {
  std::string text;
  if (grid.extra_parameters.empty()) {
    return text;
  }
  const RunRequest request = grid.request_for(run);
  for (const NamedValue& option :
       values_of(grid.extra_parameters, {request, grid.input_of(*run.pair).source})) {
    for (const std::string& word : words_of(option.value)) {
      // With its length, so that no value can pass for the start of another option.
      text += fmt::format(" --{}={}:{}", option.name, word.size(), word);
    }
  }
  return text;
}

}  // namespace

std::string miss_costs_key(const MissCosts& costs) {
  std::string text;
  for (const MissCosts::Region& region : costs.regions()) {
    text += fmt::format(" cost={}-{}={}", region.first, region.last, region.cost);
  }
  return text;
}

void Grid::remark(const std::string& text) const {
  if (common.notice) {
    common.notice(text);
  }
}

void Grid::drop_designs_for_budget() {
  for (SweepCache& cache : caches) {
    std::erase_if(cache.designs, [](const Design& design) { return design.is_for_budget; });
  }
  searches = false;
}

std::uint64_t Grid::count_runs() const {
  std::uint64_t runs = 0;
  for (const InputCachePair& pair : pairs) {
    runs += cache_of(pair).designs.size() * common.seeds;
  }
  return runs;
}

std::uint64_t Grid::count_simulations() const {
  std::uint64_t simulations = 0;
  for_each_simulation([&](const GridRun& /*run*/) { ++simulations; });
  return simulations;
}

void Grid::for_each_simulation(const std::function<void(const GridRun&)>& visit) const {
  for (const InputCachePair& pair : pairs) {
    for (const Design& design : cache_of(pair).designs) {
      const std::uint64_t seeds = design.randomized ? common.seeds : 1;
      for (std::uint64_t turn = 0; turn < seeds && !design.is_twin; ++turn) {
        visit({&pair, &design, common.first_seed + turn});
      }
    }
  }
}

RunRequest Grid::request_for(const GridRun& run) const {
  RunRequest request = common;
  request.cache = cache_of(*run.pair).config;
  request.hierarchy = cache_of(*run.pair).hierarchy;
  request.policies = {run.design->policy};
  request.rng = run.design->rng;
  request.first_seed = run.seed;
  request.seeds = 1;
  return request;
}

// Stored results are found by this text, so it must stay as it is for format_1_parameters().
std::string Grid::parameters_of(const GridRun& run) const {
  const SourceOptions& source = input_of(*run.pair).source;
  const CacheConfig& cache = cache_of(*run.pair).config;
  std::string text = fmt::format(
      "workload={} length={} format={} radix={} refs={} warmup={} sets={} ways={} line={} bits={} "
      "through={} allocate={} classify={} policy={}",
      source.workload, source.length.value_or(0), source.format, source.radix.value_or(0),
      static_cast<int>(source.refs), common.warmup, cache.sets, cache.ways, cache.line_bytes,
      cache.address_bits, cache.write_through, cache.write_allocate, common.classify,
      run.design->policy);
  text += miss_costs_key(cache.miss_costs);
  if (run.design->randomized) {
    text += fmt::format(" rng={} seed={}", run.design->rng.spelling(), run.seed);
  }
  if (common.engine != Engine::kFast) {
    text += fmt::format(" engine={} latency={}", engine_name(common.engine), common.memory_latency);
  }
  return text + extra_parameters_key(*this, run);
}

}  // namespace dicecache
