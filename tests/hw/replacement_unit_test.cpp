#include "hw/replacement_unit.hpp"

#include <gtest/gtest.h>

#include <set>

#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
#include "tests/hw/controller_rig.hpp"
#include "tests/support/isolated.hpp"

namespace dicecache::test {
namespace {

/// The unit on its own, as it would sit in another cache, with one full set.
class UnitRig {
 public:
  UnitRig(const char* policy, unsigned ways, const RngConfig& rng, std::uint64_t seed)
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

}  // namespace
}  // namespace dicecache::test
