#include "sim/engine/fast_engine.hpp"

#include <utility>

#include "hw/policy/builtin.hpp"
#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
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
        on_event_(std::move(parts.on_event)) {
    clear_states();
    policy_->start(sampler_);
  }

  void feed(Batch batch) override {
    const unsigned offset_bits = cache_.config().offset_bits();
    const unsigned set_bits = cache_.config().set_bits();
    for (const Reference& reference : batch) {
      if (!reference.is_access()) {
        maintain(reference);
        continue;
      }
      for_each_line(reference, offset_bits, [&](std::uint64_t line) {
        access(static_cast<std::uint32_t>(line & low_bits(set_bits)), line >> set_bits,
               reference.kind == RefKind::kWrite);
      });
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
  void access(std::uint32_t set, std::uint64_t tag, bool is_write) {
    const WayMask match = cache_.tags().match(set, tag);
    if (match == 0) {
      miss(set, tag, is_write);
      return;
    }
    report(set, tag, is_write, lowest_one(match), 0);
    policy_->on_hit(states_[set], lowest_one(match));
    cache_.hit(set, match, is_write);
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
    if (invalidates && reference.size == 0) {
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
