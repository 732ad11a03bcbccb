#include "sim/engine/schedule/job.hpp"

#include "hw/policy/registry.hpp"
#include "sim/engine/fast/access_queue.hpp"
#include "sim/engine/fast/fast_engine.hpp"
#include "sim/engine/observe/classification.hpp"
#include "sim/engine/observe/event_log.hpp"
#include "sim/engine/opt/belady.hpp"

namespace dicecache {

bool Job::ignores_repeats() const {
  const ControllerConfig& config = bench.controller;
  const CacheConfig& cache = config.cache;
  const bool is_watched = is_clocked() || classify || bench.on_event || !events_part.empty();
  if (is_watched || needs_program_counters() || !AccessQueue::can_drop_repeats(cache)) {
    return false;
  }
  // Among plans of equal cost, opt might choose another.
  return engine == Engine::kOffline
             ? cache.miss_costs.regions().empty()
             : make_policy(config.policy, cache, config.rng)->traits().ignores_repeats;
}

std::uint64_t Job::memory_bytes() const {
  const ControllerConfig& config = bench.controller;
  const CacheConfig& cache = config.cache;
  const std::uint64_t tag_bytes = 8 * (cache.lines() + (std::uint64_t{2} * cache.sets));
  const std::uint64_t state_bytes =
      engine == Engine::kOffline
          ? 8 * cache.lines()
          : cache.sets * make_policy(config.policy, cache, config.rng)->layout().bytes();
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
         shadow_bytes;
}

std::unique_ptr<Simulation> Job::start() const {
  const auto make_engine = [this](const EventSink& on_event) {
    if (engine == Engine::kOffline) {
      return make_opt_simulation(bench.controller.cache, on_event);
    }
    if (engine == Engine::kFast) {
      return make_fast_simulation(bench.controller, bench.seed, on_event);
    }
    BenchConfig config = bench;
    config.on_event = on_event;
    return make_bench(config);
  };
  const auto make = [&](const EventSink& on_event) {
    return classify ? with_classification(bench.controller, on_event, make_engine)
                    : make_engine(on_event);
  };
  if (events_part.empty()) {
    return make(bench.on_event);
  }
  return with_event_log(events_part, bench.controller.policy, bench.seed, make);
}

}  // namespace dicecache
