#include "sim/engine/fast/fast_engine.hpp"

#include <utility>

#include "sim/engine/fast/access_loop.hpp"

namespace dicecache {
namespace {

AccessQueue::Mode queue_mode(const FastCache& cache, Repeats repeats) {
  const PolicyTraits& traits = cache.policy().traits();
  if (cache.on_event || traits.reads_program_counters) {
    return AccessQueue::Mode::kKeepProgramCounters;
  }
  return traits.ignores_repeats && repeats == Repeats::kPresent ? AccessQueue::Mode::kDropRepeats
                                                                : AccessQueue::Mode::kKeepAll;
}

class FastSimulation final : public Simulation {
 public:
  FastSimulation(const ControllerConfig& config, std::uint64_t seed, EventSink on_event,
                 Repeats repeats)
      : cache_{ClocklessCache(config, seed), std::move(on_event)},
        serve_(access_loop_for(cache_)),
        queue_(config.cache, queue_mode(cache_, repeats)) {}

  void feed(Batch batch) override {
    while (!batch.empty()) {
      batch = queue_.refill(batch);
      cache_.lines().count_hits(queue_.repeats_dropped());
      serve_(cache_, queue_.accesses());
      for (; !batch.empty() && !batch.front().is_access(); batch = batch.subspan(1)) {
        maintain(batch.front());
      }
    }
  }

  void restart_counts() override { cache_.restart_counts(); }
  Outcome finish() override { return {cache_.counts(), std::nullopt}; }

 private:
  void maintain(const Reference& reference) {
    cache_.maintain(reference.kind == RefKind::kInvalidate, reference.size == 0, reference.address);
    queue_.forget(reference);
  }

  FastCache cache_;
  AccessLoop serve_;
  AccessQueue queue_;
};

}  // namespace

std::unique_ptr<Simulation> make_fast_simulation(const ControllerConfig& config, std::uint64_t seed,
                                                 EventSink on_event, Repeats repeats) {
  return std::make_unique<FastSimulation>(config, seed, std::move(on_event), repeats);
}

}  // namespace dicecache
