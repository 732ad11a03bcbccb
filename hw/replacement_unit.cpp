#include "hw/replacement_unit.hpp"

#include <array>
#include <utility>

namespace dicecache {

ReplacementUnit::ReplacementUnit(const sc_core::sc_module_name& name, std::uint32_t sets,
                                 std::unique_ptr<Policy> policy, const RngConfig& rng)
    : sc_module(name),
      way_tags("way_tags", policy->ways()),
      sets_(sets),
      policy_(std::move(policy)),
      states_(policy_->layout(), sets),
      filled_state_(policy_->layout()),
      cycles_left_(sets),
      rng_("rng", rng) {
  rng_.clk(clk);
  rng_.rst_n(rst_n);
  rng_.seed(seed);
  rng_.seed_load(seed_load);
  rng_.draw_valid(draw_valid_);
  rng_.draw_range(draw_range);
  rng_.draw_done(draw_done);
  rng_.draw_value(draw_value_);
  rng_.random_bits(random_bits);

  SC_METHOD(tick);
  sensitive << clk.pos();
  dont_initialize();
}

void ReplacementUnit::tick() {
  if (!rst_n.read()) {
    starting_ = true;
    enter(Phase::kClear, sets_);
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
        states_.copy_set(cache.set.read(), filled_state_[0]);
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
    policy_->on_hit(states_[cache.set.read()], cache.hit_way.read());
  } else if (cache.miss.read()) {
    enter(Phase::kPlan, policy_->traits().plan_cycles);
  } else if (cache.clear.read()) {
    enter(Phase::kClear, sets_);
  }
}

void ReplacementUnit::clear_next_set() {
  policy_->clear(states_[sets_ - cycles_left_]);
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
  if (const std::uint32_t range = run_policy(); range != 0) {
    draw_range.write(range);
    enter(Phase::kDraw);
  } else if (std::exchange(starting_, false)) {
    enter(Phase::kIdle);
  } else {
    enter(Phase::kPick, policy_->traits().pick_cycles);
  }
}

std::uint32_t ReplacementUnit::run_policy() {
  ScriptedDice dice(drawn_values_);
  if (starting_) {
    policy_->start(dice);
    return dice.wanted_range();
  }
  std::array<std::uint64_t, CacheConfig::kMaxWays> tags{};
  for (unsigned way = 0; way < policy_->ways(); ++way) {
    tags[way] = way_tags[way].read();
  }
  const Miss miss{cache.set.read(), cache.miss_tag.read(), cache.valid_ways.read(), tags.data()};
  filled_state_.copy_set(0, states_[miss.set]);
  victim_ = place_line(*policy_, filled_state_[0], miss, dice);
  return dice.wanted_range();
}

}  // namespace dicecache
