#pragma once

#include "hw/replacement_unit.hpp"
#include "tests/rtl/units/host.hpp"

namespace dicecache::test {

/// Drives a ReplacementUnit at random, and records it for dc_multicycle_unit. It has a mask, and
/// hits during a miss, wherever the policy allows.
class MulticycleHost : public Host {
 public:
  MulticycleHost(const UnitCase& tested, std::uint64_t seed)
      : Host(tested, seed, 80 + (12 * tested.ways)),
        hits_in_miss_(traits_.allows_hits_in_miss()),
        unit_("unit", tested.sets, new_policy(), config_.rng),
        drawing_(dynamic_cast<const Wire<bool>*>(sc_core::sc_find_object("unit.draw_valid"))) {
    bind_shared_pins(unit_);
    bind_pins(unit_.cache, pins_);
    unit_.random_bits(control_.random_bits);
    unit_.draw_done(control_.draw_done);
    unit_.draw_range(control_.draw_range);
    unit_.hit_set(hit_set_);
    if (hits_in_miss_) {
      unit_.hit_ready(hit_ready_);
    }
    if (traits_.takes_masks) {
      unit_.allowed_ways(allowed_);
    }
    recording_.input("clear_i", pins_.clear);
    recording_.input("miss_i", pins_.miss);
    recording_.input("hit_i", pins_.hit);
    recording_.input("hit_set_i", hit_set_);
    recording_.input("hit_way_i", pins_.hit_way);
    recording_.input("set_i", pins_.set);
    recording_.input("miss_tag_i", pins_.miss_tag);
    recording_.input("valid_ways_i", pins_.valid_ways);
    recording_.input("allowed_ways_i", allowed_);
    recording_.input("commit_i", pins_.commit);
    recording_.input("cancel_i", pins_.cancel);
    recording_.output("evicted_ways_o", evicted_, "victim_valid_o");
    recording_.output("victim_way_o", pins_.victim_way, "victim_valid_o");
    recording_.output("victim_valid_o", pins_.victim_valid);
    recording_.output("draw_range_o", control_.draw_range, "draw_done_o");
    recording_.output("draw_done_o", control_.draw_done);
    recording_.output("random_bits_o", control_.random_bits);
    recording_.output("hit_ready_o", hit_ready());
    recording_.output("ready_o", pins_.ready);
  }

  void record(const TempDir& folder, const std::string& name) {
    std::vector<std::string> events = {kCancels[kPlan], kCancels[kPick], kCancels[kDone]};
    // At one way, most of the policies that draw have nothing to draw among.
    if (traits_.randomized && case_.ways > 1 && !case_.policy.starts_with("equitable-once") &&
        case_.policy != "equitable-keyed") {
      events.emplace_back(kCancels[kDraw]);
    }
    if (hits_in_miss_) {
      events.insert(events.end(), {"a hit in the miss's set", "a hit after the commit"});
    }
    if (hits_in_miss_ && case_.sets > 1) {
      events.emplace_back("a hit in another set");
    }
    if (traits_.takes_masks && case_.ways > 1) {
      events.emplace_back("an eviction under a mask");
    }
    run_until(events, [&] { cycle(); });

    std::vector<RtlParameter> parameters = replacement_unit_parameters(config_);
    parameters.push_back({"MASKS", traits_.takes_masks ? "1" : "0"});
    parameters.push_back({"HITS_IN_MISS", hits_in_miss_ ? "1" : "0"});
    recording_.save(folder, name, "dc_multicycle_unit", parameters);
  }

 private:
  enum Phase : std::uint8_t { kPlan, kDraw, kPick, kDone };
  static constexpr std::array kCancels{"a cancel in the plan", "a cancel in a draw",
                                       "a cancel in the pick", "a cancel of a victim"};

  const Wire<bool>& hit_ready() const { return hits_in_miss_ ? hit_ready_ : pins_.ready; }

  void cycle() {
    const bool resets = wants_reset(1000);
    control_.rst_n.write(!resets);
    vary_seed_and_counter();
    const bool is_idle = pins_.ready.read();
    const bool misses = is_idle && chance_.percent(40);
    const bool clears = is_idle && !misses && chance_.one_in(has("a clear") ? 300 : 50);
    pins_.miss.write(misses);
    pins_.clear.write(clears);
    pins_.commit.write(false);
    // With no miss open, a cancel must do nothing.
    pins_.cancel.write(!is_open_ && !misses && chance_.one_in(20));
    const std::uint32_t set = below(case_.sets);
    pins_.set.write(set);
    hit_at_times(!misses && !clears && hit_ready().read());
    if (misses) {
      start_miss(set);
    } else if (is_open_) {
      follow_miss();
    } else {
      invalidate_at_times();
    }
    note("a reset", resets);
    note("a clear", clears && !resets);
    if (resets || clears) {
      invalidate_all();
      is_open_ = false;
    }
    end_cycle();
  }

  void hit_at_times(bool may_hit) {
    const std::uint32_t set = below(case_.sets);
    const bool hits = may_hit && valid_[set] != 0 && chance_.percent(hit_percent_);
    pins_.hit.write(hits);
    hit_set_.write(set);
    pins_.hit_way.write(hits ? one_of(valid_[set]) : below(case_.ways));
    note(set == set_ ? "a hit in the miss's set" : "a hit in another set", hits && is_open_);
    note("a hit after the commit", hits && !is_open_ && !pins_.ready.read());
  }

  void start_miss(std::uint32_t set) {
    set_ = set;
    is_open_ = true;
    age_ = 0;
    cancelled_phase_ = below(8);
    hit_percent_ = chance_.one_in(3) ? 50 : 10;
    const WayMask mask = random_mask();
    allowed_.write(mask != 0 && traits_.takes_masks ? mask : config_.cache.all_ways());
    pins_.valid_ways.write(valid_[set]);
    pins_.miss_tag.write(show_tags(set));
  }

  Phase phase_of_miss() const {
    if (age_ <= traits_.plan_cycles) {
      return kPlan;
    }
    if (drawing_->read()) {
      return kDraw;
    }
    return pins_.victim_valid.read() ? kDone : kPick;
  }

  void follow_miss() {
    ++age_;
    const Phase phase = phase_of_miss();
    const std::array lengths{traits_.plan_cycles, 3U, traits_.pick_cycles, 2U};
    const unsigned way = pins_.victim_way.read();
    evicted_.write(evicted_ways(traits_.flushes_set, valid_[set_], way));
    // A guard that draws only its key may not draw again.
    const bool is_wanted = phase == cancelled_phase_ || (phase == kDraw && !has(kCancels[kDraw]));
    if (is_wanted && chance_.one_in(lengths.at(phase))) {
      pins_.cancel.write(true);
      note(kCancels.at(phase));
      is_open_ = false;
    } else if (phase == kDone && chance_.percent(70)) {
      EXPECT_TRUE(has_bit(allowed_.read(), way));
      note("an eviction under a mask",
           allowed_.read() != config_.cache.all_ways() && has_bit(valid_[set_], way));
      pins_.commit.write(true);
      fill(set_, way, pins_.miss_tag.read());
      is_open_ = false;
    }
  }

  bool hits_in_miss_;
  ReplacementWires pins_;
  Wire<bool> hit_ready_{"hit_ready"};
  Wire<std::uint32_t> hit_set_{"hit_set"};
  Wire<std::uint64_t> allowed_{"allowed_ways"};
  /// The twin has no such port, so this is worked out from its victim.
  Wire<std::uint64_t> evicted_{"evicted_ways"};
  ReplacementUnit unit_;
  const Wire<bool>* drawing_;

  bool is_open_ = false;
  std::uint32_t set_ = 0;
  unsigned age_ = 0;
  /// A Phase, or more for none.
  unsigned cancelled_phase_ = 0;
  unsigned hit_percent_ = 10;
};

}  // namespace dicecache::test
