#include "sim/engine/fast/fast_engine.hpp"

#include <utility>

#include "hw/policy/registry.hpp"
#include "sim/engine/fast/access_loop.hpp"

namespace dicecache {
namespace {

FastCache make_fast_cache(const ControllerConfig& config, std::uint64_t seed, EventSink on_event) {
  std::unique_ptr<Policy> policy = make_policy(config.policy, config.cache, config.rng);
  StateStore states(policy->layout(), config.cache.sets);
  return {FunctionalCache(config.cache), std::move(policy), std::move(states),
          Sampler(config.rng, seed_word(seed)), std::move(on_event)};
}

class FastSimulation final : public Simulation {
 public:
  explicit FastSimulation(FastCache cache)
      : cache_(std::move(cache)),
        serve_(access_loop_for(cache_)),
        queue_(cache_.lines.config(), cache_.policy->traits().ignores_repeats && !cache_.on_event) {
    clear_states();
    cache_.policy->start(cache_.sampler);
  }

  void feed(Batch batch) override {
    while (!batch.empty()) {
      batch = queue_.refill(batch);
      cache_.lines.count_hits(queue_.repeats_dropped());
      serve_(cache_, queue_.accesses());
      for (; !batch.empty() && !batch.front().is_access(); batch = batch.subspan(1)) {
        maintain(batch.front());
      }
    }
  }

  void restart_counts() override {
    cache_.lines.restart_counts();
    cache_.sampler.clear_counts();
  }

  Outcome finish() override {
    Counts counts = cache_.lines.counts();
    counts.random_bits = cache_.sampler.random_bits();
    counts.entropy_bits = cache_.sampler.entropy_bits();
    return {counts, std::nullopt};
  }

 private:
  void maintain(const Reference& reference) {
    const bool invalidates = reference.kind == RefKind::kInvalidate;
    cache_.lines.maintain(invalidates, reference.size == 0, reference.address);
    if (reference.size != 0) {
      queue_.forget_set(cache_.lines.config().set_of(reference.address));
      return;
    }
    queue_.forget_all_sets();
    if (invalidates) {
      clear_states();
    }
  }

  void clear_states() {
    for (std::uint32_t set = 0; set < cache_.lines.config().sets; ++set) {
      cache_.policy->clear(cache_.states[set]);
    }
  }

  FastCache cache_;
  AccessLoop serve_;
  AccessQueue queue_;
};

}  // namespace

std::unique_ptr<Simulation> make_fast_simulation(const ControllerConfig& config, std::uint64_t seed,
                                                 EventSink on_event) {
  return std::make_unique<FastSimulation>(make_fast_cache(config, seed, std::move(on_event)));
}

}  // namespace dicecache
