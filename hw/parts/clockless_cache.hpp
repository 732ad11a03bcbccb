#pragma once

#include <cstdint>
#include <memory>

#include "hw/controller_config.hpp"
#include "hw/parts/functional_cache.hpp"
#include "hw/policy/planned_fill.hpp"
#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"

namespace dicecache {

/// What the controller does on an access, with no clock and no data: its lines, its policy and its
/// dice. A miss comes in steps, so that a user who has data can move it in between.
///
/// The steps that call the policy are handed policy(), as its own type if the caller knows that and
/// wants no virtual call.
class ClocklessCache {
 public:
  /// `seed` is the run's. Throws InputError for a bad policy.
  ClocklessCache(const ControllerConfig& config, std::uint64_t seed)
      : policy_(make_policy(config.policy, config.cache, config.rng)),
        lines_(config.cache),
        states_(policy_->layout(), config.cache.sets),
        sampler_(config.rng, seed_word(seed)),
        counter_mask_(low_bits(policy_->traits().reads_program_counters ? 64 : 0)) {
    clear_states();
    policy_->start(sampler_);
  }

  const Policy& policy() const { return *policy_; }
  FunctionalCache& lines() { return lines_; }
  const FunctionalCache& lines() const { return lines_; }
  StateStore& states() { return states_; }
  std::uint64_t random_bits() const { return sampler_.random_bits(); }

  /// Does not count the hit, as hits are cheaper to count in bulk.
  template <class ConcretePolicy>
  void hit(const ConcretePolicy& policy, HitRequest request, unsigned way, bool is_write) {
    request.program_counter &= counter_mask_;
    record_hit(policy, states_[request.set], way, request);
    lines_.touch(request.set, way, is_write);
  }

  /// Whether such a miss brings its line in.
  bool allocates(bool is_write) const { return lines_.config().write_allocate || !is_write; }

  /// The way for a missing line, which must then be filled.
  template <class ConcretePolicy>
  unsigned choose_way(const ConcretePolicy& policy, std::uint32_t set, std::uint64_t tag,
                      std::uint64_t program_counter) {
    return place_line(policy, states_[set], miss_of(set, tag, program_counter), sampler_);
  }

  /// The same for a fill that may be given up. Commit the plan to states() if it is not.
  unsigned plan_way(PlannedFill& plan, std::uint32_t set, std::uint64_t tag,
                    std::uint64_t program_counter) {
    return plan.plan(states_[set], miss_of(set, tag, program_counter), sampler_);
  }

  /// The lines that fill() would evict.
  WayMask leaving(std::uint32_t set, unsigned way) const {
    return evicted_ways(policy_->traits().flushes_set, lines_.tags().valid(set), way);
  }

  void fill(std::uint32_t set, std::uint64_t tag, bool is_write, unsigned way) {
    lines_.fill(set, tag, is_write, way, policy_->traits().flushes_set);
  }

  /// As FunctionalCache::maintain(). Invalidating everything also resets the policy's sets.
  void maintain(bool invalidates, bool whole_cache, std::uint64_t address) {
    lines_.maintain(invalidates, whole_cache, address);
    if (invalidates && whole_cache) {
      clear_states();
    }
  }

  void restart_counts() {
    lines_.restart_counts();
    sampler_.clear_counts();
    guard_before_ = policy_->guard_counts();
  }

  Counts counts() const {
    Counts counts = lines_.counts();
    counts.random_bits = sampler_.random_bits();
    counts.entropy_bits = sampler_.entropy_bits();
    counts.guard = policy_->guard_counts() - guard_before_;
    return counts;
  }

 private:
  Miss miss_of(std::uint32_t set, std::uint64_t tag, std::uint64_t program_counter) const {
    return {set, tag, lines_.tags().valid(set), lines_.tags().tags(set),
            program_counter & counter_mask_};
  }

  void clear_states() {
    for (std::uint32_t set = 0; set < lines_.config().sets; ++set) {
      policy_->clear(states_[set]);
    }
  }

  std::unique_ptr<Policy> policy_;
  FunctionalCache lines_;
  StateStore states_;
  Sampler sampler_;
  /// A policy that does not ask for program counters gets none, even in a run that has them.
  std::uint64_t counter_mask_;
  GuardCounts guard_before_;
};

}  // namespace dicecache
