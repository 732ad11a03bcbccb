#pragma once

#include "hw/same_cycle_unit.hpp"
#include "tests/rtl/units/host.hpp"

namespace dicecache::test {

/// Drives a SameCycleUnit at random, and records it for dc_same_cycle_unit.
class SameCycleHost : public Host {
 public:
  SameCycleHost(const UnitCase& tested, std::uint64_t seed)
      : Host(tested, seed, 800),
        in_ram_(tested.form == UnitCase::Form::kRam),
        unit_("unit", tested.sets, new_policy(), config_.rng, {in_ram_, tested.async_reset}) {
    bind_shared_pins(unit_);
    bind_pins(unit_.cache, pins_);
    unit_.clear(clear_);
    unit_.draw(draw_);
    unit_.draw_range(control_.draw_range);
    recording_.input("hit_i", pins_.hit);
    recording_.input("hit_set_i", pins_.hit_set);
    recording_.input("hit_way_i", pins_.hit_way);
    recording_.input("set_i", pins_.set);
    recording_.input("coming_set_i", coming_set_);
    recording_.input("valid_ways_i", pins_.valid_ways);
    recording_.input("allowed_ways_i", pins_.allowed_ways);
    recording_.input("tag_i", pins_.tag);
    recording_.input("fill_i", pins_.fill);
    recording_.input("fill_way_i", pins_.fill_way);
    recording_.input("clear_i", clear_);
    recording_.output("draw_range_o", control_.draw_range, "draw_o");
    recording_.output("draw_o", draw_);
    recording_.output("victim_way_o", pins_.victim_way, "ready_o && victim_valid_o");
    recording_.output("victim_valid_o", pins_.victim_valid);
    recording_.output("ready_o", pins_.ready);
  }

  void record(const TempDir& folder, const std::string& name) {
    std::vector<std::string> events = {"an empty mask", "a dropped miss",
                                       "a hit beside a fill in its set", "a fill beside a clear"};
    if (case_.ways > 1) {
      events.insert(events.end(), {"an eviction under a mask", "a fill of another way"});
    }
    if (case_.sets > 1 && !in_ram_) {
      events.emplace_back("a hit beside a fill in another set");
    }
    if (case_.async_reset) {
      events.emplace_back("a reset with no clock");
    }
    if (is_guarded_) {
      events.emplace_back(kFillAfterStay);
    }
    if (traits_.randomized) {
      events.emplace_back("a draw");
    }
    run_until(events, [&] { cycle(); });

    const bool in_host = case_.form == UnitCase::Form::kHost;
    std::vector<RtlParameter> parameters = replacement_unit_parameters(config_);
    const char* const outside_ram = in_host ? "\"host\"" : "\"flops\"";
    parameters.push_back({"STATE", in_ram_ ? "\"ram\"" : outside_ram});
    parameters.push_back({"ASYNC_RESET", case_.async_reset ? "1" : "0"});
    recording_.save(folder, name, "dc_same_cycle_unit", parameters, in_host ? kHostRows : "",
                    in_host ? ", .state_i(rows[set_i]), .hit_state_i(rows[hit_set_i])" : "");
  }

 private:
  static constexpr const char* kFillAfterStay = "a fill in the cycle after a stay's last";
  static constexpr const char* kHostRows = R"(  logic [255:0] rows[8];
  always @(posedge clk_i) begin
    if (hit_i) rows[hit_set_i] <= dut.hit_next_state_o;
    if (fill_i) rows[set_i] <= dut.next_state_o;
    if (clear_i || !dut.ready_o) for (int set = 0; set < 8; set++) rows[set] <= dut.cleared_state_o;
  end
)";

  void cycle() {
    const bool resets = wants_reset(300);
    control_.rst_n.write(!resets);
    vary_seed_and_counter();
    // The guard books a fill late, so the hardest fill is that which follows a stay at once.
    const bool was_mark = prediction_.guard_fallback.read();
    note(kFillAfterStay, std::exchange(follows_mark_, false) && !was_mark);
    const bool hurries = was_mark && !has(kFillAfterStay);
    consider_miss(hurries);
    settle();
    // What comes in a reset must be ignored.
    const bool may_ask = resets || pins_.ready.read();
    const bool clears = may_ask && chance_.one_in(has("a reset") ? 150 : 500);
    const bool fills = may_ask && pins_.victim_valid.read() && (hurries || chance_.percent(55));
    clear_.write(clears);
    pins_.fill.write(fills);
    pins_.fill_way.write(fills && chance_.one_in(6) ? one_of(pins_.allowed_ways.read())
                                                    : pins_.victim_way.read());
    pins_.hit.write(may_ask && chance_.percent(45));
    pins_.hit_set.write(in_ram_ ? pins_.set.read() : below(case_.sets));
    pins_.hit_way.write(below(case_.ways));
    settle();
    note("a reset", resets);
    note("a clear", clears && !resets);
    note("a fill beside a clear", clears && fills && !resets);
    if (resets || clears) {
      invalidate_all();
    } else if (may_ask) {
      follows_mark_ = was_mark && fills;
      follow_request();
    }
    const bool has_edge = !(resets && case_.async_reset && chance_.percent(60));
    note("a reset with no clock", !has_edge);
    end_cycle(has_edge);
  }

  void consider_miss(bool needs_way) {
    const std::uint32_t set = coming_set_.read();
    coming_set_.write(below(case_.sets));
    invalidate_at_times();
    pins_.set.write(set);
    pins_.valid_ways.write(valid_[set]);
    pins_.allowed_ways.write(random_mask() | (needs_way ? 1U : 0U));
    pins_.tag.write(show_tags(set));
  }

  void follow_request() {
    const std::uint32_t set = pins_.set.read();
    const WayMask allowed = pins_.allowed_ways.read();
    EXPECT_EQ(pins_.victim_valid.read(), allowed != 0);
    EXPECT_TRUE(allowed == 0 || has_bit(allowed, pins_.victim_way.read()));
    note("an empty mask", allowed == 0);
    note("a dropped miss", allowed != 0 && !pins_.fill.read());
    if (!pins_.fill.read()) {
      return;
    }
    note(pins_.hit_set.read() == set ? "a hit beside a fill in its set"
                                     : "a hit beside a fill in another set",
         pins_.hit.read());
    note("an eviction under a mask",
         allowed != config_.cache.all_ways() && (allowed & ~valid_[set]) == 0);
    note("a fill of another way", pins_.fill_way.read() != pins_.victim_way.read());
    note("a draw", draw_.read());
    fill(set, pins_.fill_way.read(), pins_.tag.read());
  }

  bool in_ram_;
  bool follows_mark_ = false;
  SameCycleWires pins_;
  Wire<bool> clear_{"clear_all"};
  Wire<bool> draw_{"draw"};
  Wire<std::uint32_t> coming_set_{"coming_set"};
  SameCycleUnit unit_;
};

}  // namespace dicecache::test
