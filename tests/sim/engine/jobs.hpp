#pragma once

#include "sim/engine/plan/assembly.hpp"
#include "tb/bench.hpp"

namespace dicecache::test {

/// On the fast engine, or for opt the offline one.
inline Job job_for(const ControllerConfig& config, std::uint64_t seed = 1,
                   const HierarchyConfig& hierarchy = {}) {
  return {.scenario = std::make_shared<Scenario>(config, hierarchy),
          .engine = is_opt(config.policy) ? Engine::kOffline : Engine::kFast,
          .seed = seed};
}

inline Job clocked_job(BenchConfig bench) {
  Job job = job_for(bench.controller, bench.seed);
  job.engine = Engine::kSystemC;
  job.start_bench = [bench](const EventSink& on_event) mutable {
    bench.on_event = on_event;
    return make_bench(bench);
  };
  return job;
}

inline std::unique_ptr<Simulation> start_clockless(const ControllerConfig& config,
                                                   std::uint64_t seed = 1,
                                                   const EventSink& on_event = {}) {
  Job job = job_for(config, seed);
  job.on_event = on_event;
  return start_alone(job);
}

}  // namespace dicecache::test
