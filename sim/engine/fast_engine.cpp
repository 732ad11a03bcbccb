#include "sim/engine/fast_engine.hpp"

#include <array>
#include <utility>

#include "hw/policy/builtin.hpp"
#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
#include "sim/engine/access_queue.hpp"
#include "sim/engine/functional_cache.hpp"

namespace dicecache {
namespace {

struct FastParts {
  const ControllerConfig* config;
  std::uint64_t seed;
  std::unique_ptr<Policy> policy;
  EventSink on_event;
};

/// With a final class for `ConcretePolicy`, its hooks are inlined into the loop.
template <class ConcretePolicy>
class FastSimulation final : public Simulation {
 public:
  explicit FastSimulation(FastParts parts)
      : cache_(parts.config->cache),
        policy_(static_cast<ConcretePolicy*>(parts.policy.release())),
        states_(policy_->layout(), cache_.config().sets),
        sampler_(parts.config->rng, seed_word(parts.seed)),
        on_event_(std::move(parts.on_event)),
        queue_(cache_.config(), policy_->traits().ignores_repeats && !on_event_) {
    clear_states();
    policy_->start(sampler_);
  }

  void feed(Batch batch) override {
    while (!batch.empty()) {
      batch = queue_.refill(batch);
      cache_.count_hits(queue_.repeats_dropped());
      serve(queue_.accesses());
      for (; !batch.empty() && !batch.front().is_access(); batch = batch.subspan(1)) {
        maintain(batch.front());
      }
    }
  }

  void restart_counts() override {
    cache_.restart_counts();
    sampler_.clear_counts();
  }

  Outcome finish() override {
    Counts counts = cache_.counts();
    counts.random_bits = sampler_.random_bits();
    counts.entropy_bits = sampler_.entropy_bits();
    return {counts, std::nullopt};
  }

 private:
  void serve(std::span<const LineAccess> accesses) {
    while (!accesses.empty()) {
      const std::size_t hits =
          scan_hits(cache_.tags(), accesses.data(), accesses.size(), hit_ways_.data());
      cache_.count_hits(hits);
      for (std::size_t index = 0; index < hits; ++index) {
        const LineAccess access = accesses[index];
        const unsigned way = hit_ways_[index];
        report(access.set, access.tag, access.is_write, way, 0);
        policy_->on_hit(states_[access.set], way);
        cache_.touch(access.set, way, access.is_write);
      }
      if (hits == accesses.size()) {
        return;
      }
      miss(accesses[hits].set, accesses[hits].tag, accesses[hits].is_write);
      accesses = accesses.subspan(hits + 1);
    }
  }

  void miss(std::uint32_t set, std::uint64_t tag, bool is_write) {
    cache_.count_miss(set, tag, is_write);
    if (is_write && !cache_.config().write_allocate) {
      report(set, tag, is_write, std::nullopt, 0);
      return;
    }
    const std::uint64_t bits_before = sampler_.random_bits();
    const Miss miss{set, tag, cache_.tags().valid(set), cache_.tags().tags(set)};
    const unsigned way = place_line(*policy_, states_[set], miss, sampler_);
    report(set, tag, is_write, way, sampler_.random_bits() - bits_before);
    cache_.fill(set, tag, is_write, way, policy_->traits().flushes_set);
  }

  void report(std::uint32_t set, std::uint64_t tag, bool is_write, std::optional<unsigned> way,
              std::uint64_t bits_drawn) const {
    if (on_event_) {
      AccessEvent event = cache_.describe(set, tag, is_write, way);
      event.bits_drawn = bits_drawn;
      on_event_(event);
    }
  }

  void maintain(const Reference& reference) {
    const bool invalidates = reference.kind == RefKind::kInvalidate;
    cache_.maintain(invalidates, reference.size == 0, reference.address);
    if (reference.size != 0) {
      queue_.forget_set(cache_.config().set_of(reference.address));
      return;
    }
    queue_.forget_all_sets();
    if (invalidates) {
      clear_states();
    }
  }

  void clear_states() {
    for (std::uint32_t set = 0; set < cache_.config().sets; ++set) {
      policy_->clear(states_[set]);
    }
  }

  FunctionalCache cache_;
  std::unique_ptr<ConcretePolicy> policy_;
  StateStore states_;
  Sampler sampler_;
  EventSink on_event_;
  AccessQueue queue_;
  std::array<std::uint8_t, AccessQueue::kCapacity> hit_ways_{};
};

// A policy registered at run time is reached through its virtual hooks.
std::unique_ptr<Simulation> specialize(FastParts parts, PolicyList<> /*none*/) {
  return std::make_unique<FastSimulation<Policy>>(std::move(parts));
}

template <class First, class... Rest>
std::unique_ptr<Simulation> specialize(FastParts parts, PolicyList<First, Rest...> /*list*/) {
  if (dynamic_cast<const First*>(parts.policy.get()) != nullptr) {
    return std::make_unique<FastSimulation<First>>(std::move(parts));
  }
  return specialize(std::move(parts), PolicyList<Rest...>{});
}

}  // namespace

std::unique_ptr<Simulation> make_fast_simulation(const ControllerConfig& config, std::uint64_t seed,
                                                 EventSink on_event) {
  return specialize(
      {&config, seed, make_policy(config.policy, config.cache, config.rng), std::move(on_event)},
      BuiltinPolicies{});
}

}  // namespace dicecache
