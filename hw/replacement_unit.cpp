#include "hw/replacement_unit.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace dicecache {

ReplacementUnit::ReplacementUnit(const sc_core::sc_module_name& name, std::uint32_t sets,
                                 std::unique_ptr<Policy> policy, const RngConfig& rng)
    : ReplacementUnit(name, sets, std::move(policy), rng, TickedByOwner{}) {
  SC_METHOD(tick);
  sensitive << clk.pos();
  dont_initialize();
}

ReplacementUnit::ReplacementUnit(const sc_core::sc_module_name& name, std::uint32_t sets,
                                 std::unique_ptr<Policy> policy, const RngConfig& rng,
                                 TickedByOwner tag)
    : sc_module(name),
      way_tags("way_tags", policy->ways()),
      sets_(sets),
      policy_(std::move(policy)),
      states_(policy_->layout(), sets),
      fill_(*policy_),
      cycles_left_(clear_cycles()),
      rng_("rng", rng, tag) {
  rng_.clk(clk);
  rng_.rst_n(rst_n);
  rng_.seed(seed);
  rng_.seed_load(seed_load);
  rng_.draw_valid(draw_valid_);
  rng_.draw_range(draw_range);
  rng_.draw_thrifty(draw_thrifty_);
  rng_.draw_done(draw_done);
  rng_.draw_value(draw_value_);
  rng_.random_bits(random_bits);
}

std::uint64_t ReplacementUnit::idle_cycles() const {
  if (is_reporting_ || cache.hit.read() || cache.miss.read() || cache.clear.read() ||
      cache.commit.read() || cache.cancel.read() || !rng_.is_idle()) {
    return 0;
  }
  if (is_counting_down()) {
    return cycles_left_ - 1;
  }
  return phase_ == Phase::kIdle || phase_ == Phase::kDone ? kIdleForever : 0;
}

void ReplacementUnit::skip(std::uint64_t cycles) {
  if (is_counting_down()) {
    cycles_left_ -= static_cast<std::uint32_t>(cycles);
  }
}

void ReplacementUnit::tick() {
  rng_.tick();
  if (std::exchange(is_reporting_, false)) {
    report_guard({});
  }
  if (!rst_n.read()) {
    starting_ = true;
    policy_->trained_state().reset();
    enter(Phase::kClear, clear_cycles());
    return;
  }
  switch (phase_) {
    case Phase::kClear:
      clear_next_set();
      break;
    case Phase::kIdle:
      serve_cache();
      break;
    case Phase::kPlan:
      if (--cycles_left_ == 0) {
        consult_policy();
      }
      break;
    case Phase::kDraw:
      if (draw_done.read()) {
        drawn_values_.push_back(draw_value_.read());
        consult_policy();
      }
      break;
    case Phase::kPick:
      if (--cycles_left_ == 0) {
        cache.victim_way.write(victim_);
        enter(Phase::kDone);
      }
      break;
    case Phase::kDone:
      if (cache.commit.read()) {
        commit();
      }
      if (cache.commit.read() || cache.cancel.read()) {
        enter(Phase::kIdle);
      }
      break;
  }
}

void ReplacementUnit::enter(Phase phase, std::uint32_t cycles) {
  phase_ = phase;
  cycles_left_ = cycles;
  if (phase != Phase::kDraw) {
    drawn_values_.clear();
  }
  cache.ready.write(phase == Phase::kIdle);
  cache.victim_valid.write(phase == Phase::kDone);
  draw_valid_.write(phase == Phase::kDraw);
}

void ReplacementUnit::serve_cache() {
  if (cache.hit.read()) {
    const std::uint32_t set = cache.set.read();
    record_hit(*policy_, states_[set], cache.hit_way.read(),
               {set, hit_tag.read(), program_counter()});
  } else if (cache.miss.read()) {
    enter(Phase::kPlan, policy_->traits().plan_cycles);
  } else if (cache.clear.read()) {
    enter(Phase::kClear, clear_cycles());
  }
}

std::uint64_t ReplacementUnit::program_counter() const {
  return policy_->traits().reads_program_counters ? prediction.req_pc.read() : 0;
}

void ReplacementUnit::commit() {
  const GuardCounts before = policy_->guard_counts();
  fill_.commit(states_, cache.set.read());
  report_guard(policy_->guard_counts() - before);
  is_reporting_ = true;
}

void ReplacementUnit::report_guard(const GuardCounts& change) {
  prediction.guard_alarm.write(change.alarms != 0);
  prediction.guard_fallback.write(change.fallback_misses != 0);
  prediction.guard_proved.write(static_cast<std::uint32_t>(change.proved_misses));
}

std::uint32_t ReplacementUnit::clear_cycles() const {
  return starting_ ? std::max(sets_, policy_->traits().reset_cycles) : sets_;
}

void ReplacementUnit::clear_next_set() {
  policy_->clear(states_[(clear_cycles() - cycles_left_) % sets_]);
  if (--cycles_left_ != 0) {
    return;
  }
  if (starting_) {
    consult_policy();
  } else {
    enter(Phase::kIdle);
  }
}

// The policy's code cannot wait for the RNG block, so it runs again after each value it asks for.
void ReplacementUnit::consult_policy() {
  ScriptedDice dice(drawn_values_);
  run_policy(dice);
  if (dice.wanted_range() != 0) {
    draw_range.write(dice.wanted_range());
    draw_thrifty_.write(dice.wants_thrifty_toss());
    enter(Phase::kDraw);
  } else if (std::exchange(starting_, false)) {
    enter(Phase::kIdle);
  } else {
    enter(Phase::kPick, policy_->traits().pick_cycles);
  }
}

void ReplacementUnit::run_policy(Dice& dice) {
  if (starting_) {
    policy_->start(dice);
    return;
  }
  std::array<std::uint64_t, CacheConfig::kMaxWays> tags{};
  for (unsigned way = 0; way < policy_->ways(); ++way) {
    tags[way] = way_tags[way].read();
  }
  const Miss miss{cache.set.read(), cache.miss_tag.read(), cache.valid_ways.read(), tags.data(),
                  program_counter()};
  try {
    victim_ = fill_.plan(states_[miss.set], miss, dice);
  } catch (const CheckFailure& failure) {
    SC_REPORT_ERROR(kVictimError, failure.what());
    // Even a platform that goes on after errors has no way to fill.
    throw;
  }
}

}  // namespace dicecache
