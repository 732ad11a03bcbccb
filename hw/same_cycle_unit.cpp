#include "hw/same_cycle_unit.hpp"

#include <algorithm>
#include <utility>

namespace dicecache {

SameCycleUnit::SameCycleUnit(const sc_core::sc_module_name& name, std::uint32_t sets,
                             std::unique_ptr<Policy> policy, const RngConfig& rng,
                             const SameCycleConfig& config)
    : sc_module(name),
      way_tags("way_tags", policy->ways()),
      sets_(sets),
      config_(config),
      policy_(std::move(policy)),
      core_(*policy_, rng),
      states_(policy_->layout(), sets),
      tags_(policy_->ways()) {
  start_clear(policy_->traits().reset_cycles);
  SC_METHOD(react);
  sensitive << clk.pos() << rst_n << clear << cache.set << cache.valid_ways << cache.allowed_ways
            << cache.tag << cache.fill;
  for (const In<std::uint64_t>& way_tag : way_tags) {
    sensitive << way_tag;
  }
}

void SameCycleUnit::react() {
  if (clk.posedge()) {
    tick();
    awaits_edge_ = false;
  }
  awaits_edge_ = awaits_edge_ || (config_.async_reset && !rst_n.read());
  answer();
}

void SameCycleUnit::tick() {
  GuardCounts change;
  if (!is_running()) {
    policy_->trained_state().reset();
    start_clear(policy_->traits().reset_cycles);
  } else if (sweep_cycles_left_ != 0) {
    --sweep_cycles_left_;
  } else if (clear.read()) {
    start_clear(0);
  } else {
    const GuardCounts before = policy_->guard_counts();
    serve_cache();
    change = policy_->guard_counts() - before;
  }
  report_guard(prediction, change);
  if (!is_running() || seed_load.read()) {
    core_.load(seed.read());
  }
  program_counter_ = policy_->traits().reads_program_counters ? prediction.req_pc.read() : 0;
}

void SameCycleUnit::serve_cache() {
  const bool fills = cache.fill.read();
  if (cache.hit.read()) {
    const std::uint32_t set = cache.hit_set.read();
    if (set < sets_ && cache.hit_way.read() < policy_->ways()) {
      record_hit(*policy_, states_[set], cache.hit_way.read(), {set, 0, 0, !fills});
    } else {
      SC_REPORT_ERROR(kPinError, "hit_set and hit_way name no line");
    }
  }
  if (fills) {
    const Miss miss = read_miss();
    const unsigned way = cache.fill_way.read();
    if (miss.set < sets_ && way < policy_->ways() && has_bit(miss.allowed_ways, way)) {
      core_.fill(states_[miss.set], way, miss);
    } else {
      SC_REPORT_ERROR(kPinError, "set and fill_way name no allowed line");
    }
  }
}

// Nothing can be seen of the sets until the sweep is over, so they are cleared at its start.
void SameCycleUnit::start_clear(std::uint32_t table_rows) {
  for (std::uint32_t set = 0; set < sets_; ++set) {
    policy_->clear(states_[set]);
  }
  const bool has_memory = config_.state_in_ram || policy_->traits().reset_cycles != 0;
  sweep_cycles_left_ = has_memory ? std::max(sets_, table_rows) : 0;
}

void SameCycleUnit::answer() {
  const Miss miss = read_miss();
  const bool is_ready = is_running() && sweep_cycles_left_ == 0;
  const bool has_victim = policy_->allowed_in(miss) != 0 && miss.set < sets_;
  const auto [way, range] =
      has_victim ? core_.ask(states_[miss.set], miss) : SameCycleCore::Answer{};
  cache.ready.write(is_ready);
  cache.victim_valid.write(has_victim);
  cache.victim_way.write(way);
  draw.write(range != 0 && is_ready && cache.fill.read() && !clear.read());
  draw_range.write(range);
}

Miss SameCycleUnit::read_miss() {
  for (unsigned way = 0; way < policy_->ways(); ++way) {
    tags_[way] = way_tags[way].read();
  }
  return {cache.set.read(), cache.tag.read(), cache.valid_ways.read(),
          tags_.data(),     program_counter_, cache.allowed_ways.read()};
}

}  // namespace dicecache
