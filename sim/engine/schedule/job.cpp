#include "sim/engine/schedule/job.hpp"

#include "sim/engine/fast/access_queue.hpp"
#include "sim/engine/levels/follower.hpp"
#include "sim/engine/levels/inclusive.hpp"
#include "sim/engine/levels/stack.hpp"
#include "sim/engine/observe/classification.hpp"
#include "sim/engine/observe/event_log.hpp"
#include "sim/engine/opt/belady.hpp"
#include "sim/engine/wide/wide_lines.hpp"

namespace dicecache {
namespace {

/// Of the levels that a job runs itself, and of the copy that follows its engine.
std::uint64_t level_bytes(const Hierarchy& hierarchy, const CacheConfig& studied) {
  std::uint64_t bytes = WideLines::memory_bytes(studied);
  for (const std::span<const LevelConfig> side :
       {std::span(hierarchy.inner).subspan(hierarchy.shared_levels().size()),
        std::span(hierarchy.outer)}) {
    for (const LevelConfig& level : side) {
      bytes += Level::memory_bytes(level.controller);
    }
  }
  return bytes + Level::kBufferBytes;
}

}  // namespace

bool Job::needs_program_counters() const {
  return bench.on_event || !events_part.empty() || reads_program_counters(bench.controller) ||
         (hierarchy && hierarchy->own_levels_read_program_counters());
}

bool Job::ignores_repeats() const {
  const ControllerConfig& config = bench.controller;
  const CacheConfig& cache = config.cache;
  const bool is_watched = is_clocked() || classify || bench.on_event || !events_part.empty();
  if (is_watched || needs_program_counters() || !KeyQueue::can_drop_repeats(cache)) {
    return false;
  }
  if (hierarchy && (hierarchy->is_inclusive() || cache.write_through)) {
    return false;
  }
  // Among plans of equal cost, opt might choose another.
  return engine == Engine::kOffline
             ? cache.miss_costs.regions().empty()
             : profile_of(config.policy, cache, config.rng).traits.ignores_repeats;
}

std::uint64_t Job::memory_bytes() const {
  const ControllerConfig& config = bench.controller;
  const CacheConfig& cache = config.cache;
  const std::uint64_t tag_bytes = cache.is_wide()
                                      ? WideLines::memory_bytes(cache)
                                      : 8 * (cache.lines() + (std::uint64_t{2} * cache.sets));
  const std::uint64_t state_bytes = engine == Engine::kOffline
                                        ? 8 * cache.lines()
                                        : profile_of(config.policy, cache, config.rng).state_bytes;
  const std::uint64_t log_bytes = events_part.empty() ? 0 : 2 * kEventBufferBytes;
  // A bench has its modules, the data, and two sparse memories of up to twice the cache's words.
  const std::uint64_t bench_bytes =
      is_clocked() ? (std::uint64_t{1} << 17U) + tag_bytes + (24 * cache.size_bytes()) : 0;
  const std::uint64_t rtl_bytes =
      uses_rtl(engine) ? (std::uint64_t{1} << 16U) + tag_bytes + state_bytes + cache.size_bytes()
                       : 0;
  const std::uint64_t shadow_bytes =
      classify ? (std::uint64_t{1} << 16U) + (56 * cache.lines()) : 0;
  const std::uint64_t queue_bytes =
      engine == Engine::kFast ? sizeof(AccessQueue) + (cache.sets * sizeof(AccessKey)) : 0;
  return 4096 + queue_bytes + tag_bytes + state_bytes + log_bytes + bench_bytes + rtl_bytes +
         shadow_bytes + (hierarchy ? level_bytes(*hierarchy, cache) : 0);
}

std::unique_ptr<Simulation> Job::start_alone(const EventSink& on_event, Repeats repeats) const {
  if (engine == Engine::kOffline) {
    return make_opt_simulation(bench.controller.cache, on_event, on_step);
  }
  if (engine == Engine::kFast) {
    return make_fast_simulation(bench.controller, bench.seed, on_event, repeats);
  }
  BenchConfig config = bench;
  config.on_event = on_event;
  return make_bench(config);
}

std::unique_ptr<Simulation> Job::start_among_levels(const EventSink& on_event) const {
  const Hierarchy& around = hierarchy ? *hierarchy : Hierarchy{};
  if (around.is_inclusive()) {
    return make_inclusive_hierarchy(bench.controller, bench.seed, around, on_event);
  }
  if (engine == Engine::kFast) {
    const LevelConfig studied{.name = {}, .controller = bench.controller, .seed = bench.seed};
    return make_stack(Level(studied, around.miss_order, on_event), around);
  }
  return with_outer_levels(bench.controller, around, on_event,
                           [this](const EventSink& sink) { return start_alone(sink); });
}

std::unique_ptr<Simulation> Job::start(Repeats repeats) const {
  const auto make_engine = [this, repeats](const EventSink& on_event) {
    // The fast engine's own loop holds a set's ways in one word.
    if (hierarchy || (engine == Engine::kFast && bench.controller.cache.is_wide())) {
      return start_among_levels(on_event);
    }
    return start_alone(on_event, repeats);
  };
  const auto make = [&](const EventSink& on_event) {
    if (classify) {
      return with_classification(bench.controller, on_event, make_engine);
    }
    return make_engine(on_event);
  };
  if (events_part.empty()) {
    return make(bench.on_event);
  }
  return with_event_log(events_part, bench.controller.policy, bench.seed, make);
}

}  // namespace dicecache
