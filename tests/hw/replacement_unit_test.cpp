#include "hw/replacement_unit.hpp"

#include <gtest/gtest.h>

#include <set>

#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
#include "hw/same_cycle_unit.hpp"
#include "tests/hw/controller_rig.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {
namespace {

/// The unit on its own, as it would sit in another cache, with one full set.
class UnitRig {
 public:
  enum class Extra : std::uint8_t { kNone, kLateHits, kMask };

  UnitRig(const char* policy, unsigned ways, const RngConfig& rng, std::uint64_t seed,
          Extra extra = Extra::kNone)
      : way_tags_("way_tags", ways),
        unit_("unit", 1, make_policy(policy, {.sets = 1, .ways = ways}, rng), rng) {
    unit_.clk(control.clk);
    unit_.rst_n(control.rst_n);
    unit_.seed(control.seed);
    unit_.seed_load(control.seed_load);
    unit_.random_bits(control.random_bits);
    unit_.draw_done(control.draw_done);
    unit_.draw_range(control.draw_range);
    unit_.way_tags.bind(way_tags_);
    bind_pins(unit_.cache, pins);
    if (extra == Extra::kLateHits) {
      unit_.hit_ready(hit_ready);
    } else if (extra == Extra::kMask) {
      unit_.allowed_ways(allowed_ways);
    }
    control.seed.write(seed);
    pins.valid_ways.write(low_bits(ways));
    clock_once(control.clk);
    control.rst_n.write(true);
    wait_for(pins.ready);
  }

  void pulse(Wire<bool>& pin) {
    pin.write(true);
    clock_once(control.clk);
    pin.write(false);
  }

  void wait_for(const Wire<bool>& pin) {
    for (int cycle = 0; !pin.read(); ++cycle) {
      ASSERT_LT(cycle, 1000) << "the unit hangs";
      clock_once(control.clk);
    }
  }

  unsigned ask_for_victim() {
    pulse(pins.miss);
    wait_for(pins.victim_valid);
    return pins.victim_way.read();
  }

  ControlWires control;
  ReplacementWires pins;
  Wire<bool> hit_ready{"hit_ready"};
  Wire<std::uint64_t> allowed_ways{"allowed_ways"};

 private:
  sc_core::sc_vector<Wire<std::uint64_t>> way_tags_;
  ReplacementUnit unit_;
};

TEST(ReplacementUnit, DrawsWhatTheClocklessSamplerDrawsAndReachesAllSixWays) {
  for (const char* generator : {"xoshiro", "lfsr:bits=8", "lfsr:bits=32"}) {
    isolated([&] {
      const RngConfig rng = RngConfig::parse(generator);
      UnitRig rig("random", 6, rng, 0);
      Sampler sampler(rng, 0);
      std::set<unsigned> victims;
      for (int miss = 0; miss < 200; ++miss) {
        const unsigned victim = rig.ask_for_victim();
        ASSERT_EQ(victim, sampler.draw(6));
        victims.insert(victim);
        rig.pulse(rig.pins.commit);
      }
      EXPECT_EQ(victims.size(), 6);
      EXPECT_EQ(rig.control.random_bits.read(), sampler.random_bits());
    });
  }
}

TEST(ReplacementUnit, HoldsTheVictimAndTheStreamStillDuringARefill) {
  isolated([] {
    UnitRig rig("random", 64, {}, seed_word(1));
    const unsigned victim = rig.ask_for_victim();
    rig.control.seed.write(seed_word(2));
    rig.pulse(rig.control.seed_load);
    for (int cycle = 0; cycle < 100; ++cycle) {
      clock_once(rig.control.clk);
      ASSERT_TRUE(rig.pins.victim_valid.read());
      ASSERT_EQ(rig.pins.victim_way.read(), victim);
    }
    EXPECT_EQ(rig.control.random_bits.read(), 6);
    rig.pulse(rig.pins.commit);
    EXPECT_EQ(rig.ask_for_victim(), Sampler({}, seed_word(2)).draw(64));
  });
}

TEST(ReplacementUnit, LoadingASeedWinsOverStepping) {
  isolated([] {
    UnitRig rig("random", 64, {}, seed_word(1));
    rig.control.seed.write(seed_word(2));
    rig.control.seed_load.write(true);
    rig.pulse(rig.pins.miss);
    for (int cycle = 0; cycle < 20; ++cycle) {
      clock_once(rig.control.clk);
    }
    EXPECT_EQ(rig.control.random_bits.read(), 0);
    rig.control.seed_load.write(false);
    rig.wait_for(rig.pins.victim_valid);
    EXPECT_EQ(rig.pins.victim_way.read(), Sampler({}, seed_word(2)).draw(64));
  });
}

TEST(ReplacementUnit, ChangesStateOnlyOnCommit) {
  isolated([] {
    UnitRig rig("fifo", 4, {}, 0);
    EXPECT_EQ(rig.ask_for_victim(), 0);
    rig.pulse(rig.pins.cancel);
    EXPECT_EQ(rig.ask_for_victim(), 0);
    rig.pulse(rig.pins.commit);
    EXPECT_EQ(rig.ask_for_victim(), 1);
    rig.pulse(rig.pins.commit);
    rig.pulse(rig.pins.clear);
    rig.wait_for(rig.pins.ready);
    EXPECT_EQ(rig.ask_for_victim(), 0);
  });
}

TEST(ReplacementUnit, ServesAHitDuringAMissAsIfItFollowedTheFill) {
  isolated([] {
    UnitRig rig("lru", 4, {}, 0, UnitRig::Extra::kLateHits);
    rig.pulse(rig.pins.miss);
    ASSERT_TRUE(rig.hit_ready.read());
    rig.pins.hit_way.write(1);
    rig.pulse(rig.pins.hit);
    rig.wait_for(rig.pins.victim_valid);
    EXPECT_EQ(rig.pins.victim_way.read(), 0);
    for (const unsigned expected : {2U, 3U, 0U, 1U}) {
      rig.pulse(rig.pins.commit);
      rig.wait_for(rig.pins.ready);
      EXPECT_EQ(rig.ask_for_victim(), expected);
    }
  });
}

TEST(ReplacementUnit, RefusesPortsThatThePolicyCannotServe) {
  for (const auto& refused :
       {std::pair{"equitable", UnitRig::Extra::kMask}, {"ship", UnitRig::Extra::kLateHits}}) {
    isolated([&] {
      EXPECT_THROW(UnitRig(refused.first, 4, {}, 0, refused.second), sc_core::sc_report);
    });
  }
}

TEST(SameCycleUnit, RefusesASlowPolicyAndExactDraws) {
  for (const auto& refused : {std::pair{"equitable", 8U}, {"mark", 0U}}) {
    isolated([&] {
      EXPECT_THROW(SameCycleUnit("unit", 1, make_policy(refused.first, {.sets = 1, .ways = 4}),
                                 {.draw_bits = refused.second}),
                   InputError);
    });
  }
}

TEST(SameCycleUnit, AnswersWithNoClockAndTakesAWordOnlyForAFill) {
  isolated([] {
    ControlWires control;
    SameCycleWires pins;
    sc_core::sc_vector<Wire<std::uint64_t>> way_tags("way_tags", 4);
    SameCycleUnit unit("unit", 1, make_policy("random", {.sets = 1, .ways = 4}),
                       {.generator = Generator::kCounter, .draw_bits = 2});
    unit.clk(control.clk);
    unit.rst_n(control.rst_n);
    unit.seed(control.seed);
    unit.way_tags.bind(way_tags);
    bind_pins(unit.cache, pins);
    clock_once(control.clk);
    control.rst_n.write(true);
    pins.valid_ways.write(0b1111);
    // The words are 0 to 3, which among three ways give the first, first, second and third.
    for (const unsigned expected : {0U, 0U, 2U, 3U}) {
      pins.fill.write(false);
      pins.allowed_ways.write(0);
      clock_once(control.clk);
      EXPECT_FALSE(pins.victim_valid.read());
      pins.allowed_ways.write(0b1101);
      sc_core::sc_start(1, sc_core::SC_NS);
      EXPECT_TRUE(pins.victim_valid.read());
      EXPECT_EQ(pins.victim_way.read(), expected);
      pins.fill.write(true);
      clock_once(control.clk);
    }
    pins.fill_way.write(1);
    EXPECT_THROW(clock_once(control.clk), sc_core::sc_report);
  });
}

}  // namespace
}  // namespace dicecache::test
