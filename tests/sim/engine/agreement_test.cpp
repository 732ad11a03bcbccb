// The SystemC controller and the fast engine, access by access. The bench's scoreboard checks the
// data of every read on the way.

#include <gtest/gtest.h>

#include <algorithm>

#include "sim/core/chance.hpp"
#include "tests/sim/engine/jobs.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/policies.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

/// One spelling at each number of ways and sets, in every write mode, with the rest seeded.
std::vector<BenchConfig> configurations(const PolicyInfo& info) {
  std::vector<BenchConfig> configs;
  for (const unsigned ways : {1U, 2U, 3U, 6U, 8U, 12U, 64U}) {
    for (const std::string& spelling : spellings_for(info, {.sets = 1, .ways = ways})) {
      for (unsigned mode = 0; mode < 4; ++mode) {
        Chance chance(configs.size(), ways);
        BenchConfig& config = configs.emplace_back();
        CacheConfig& cache = config.controller.cache;
        cache = {.sets = (ways == 64 || mode % 3 == 0) ? 1U : 4U,
                 .ways = ways,
                 .line_bytes = 4U << (chance.next() % 4),
                 .address_bits = chance.one_in(2) ? 64U : 20U,
                 .write_through = (mode & 1U) != 0,
                 .write_allocate = (mode & 2U) != 0};
        cache.miss_costs.add({0, 3 * cache.line_bytes, 6});
        cache.miss_costs.add({bit(cache.address_bits - 1), low_bits(cache.address_bits), 4});
        config.controller.policy = spelling;
        config.controller.rng = RngConfig::parse(chance.one_in(3) ? "lfsr:bits=16" : "xoshiro");
        config.seed = configs.size() - 1;
        config.memory_latency = static_cast<unsigned>(chance.next() % 6);
        config.disturbances = {.seed = config.seed, .stall_percent = chance.one_in(4) ? 0U : 30U};
      }
    }
  }
  return configs;
}

std::vector<Reference> traffic_for(const BenchConfig& config) {
  return random_traffic(config.controller.cache, 300 + (6 * config.controller.cache.ways),
                        config.seed);
}

std::string describe(const BenchConfig& config) {
  return config.controller.policy + ", " + std::to_string(config.controller.cache.ways) +
         " ways, seed " + std::to_string(config.seed);
}

Counts run_with_warmup(Simulation& simulation, const std::vector<Reference>& references) {
  const std::vector<std::uint64_t> counters = program_counters_of(references);
  const Batch traffic(references, counters.data());
  simulation.feed(traffic.first(17));
  simulation.restart_counts();
  simulation.feed(traffic.subspan(17));
  return simulation.finish().counts;
}

void expect_agreement(std::vector<BenchConfig> configs) {
  std::vector<AccessEvent> clocked;
  std::vector<std::unique_ptr<Simulation>> benches;
  for (BenchConfig& config : configs) {
    config.on_event = [&](const AccessEvent& event) { clocked.push_back(event); };
    benches.push_back(make_bench(config));
  }
  std::uint64_t evictions = 0;
  for (std::size_t index = 0; index < configs.size(); ++index) {
    const BenchConfig& config = configs[index];
    SCOPED_TRACE(describe(config));
    std::vector<AccessEvent> fast;
    const auto record = [&](const AccessEvent& event) { fast.push_back(event); };
    const std::vector<Reference> traffic = traffic_for(config);
    clocked.clear();
    const Counts counts = run_with_warmup(*benches[index], traffic);
    const Counts fast_counts =
        run_with_warmup(*start_clockless(config.controller, config.seed, record), traffic);
    ASSERT_TRUE(clocked == fast) << "first at access "
                                 << std::ranges::mismatch(clocked, fast).in1 - clocked.begin();
    ASSERT_EQ(counts, fast_counts);
    // With nobody listening, the fast engine takes shortcuts.
    ASSERT_EQ(counts, run_with_warmup(*start_clockless(config.controller, config.seed), traffic));
    evictions += counts.evictions;
  }
  EXPECT_GT(evictions, 10 * configs.size());
}

class EveryPolicy : public testing::TestWithParam<PolicyInfo> {};

TEST_P(EveryPolicy, GivesTheSameAccessesOnBothEngines) {
  isolated([] { expect_agreement(configurations(GetParam())); });
}

/// Every third of the configurations, each with its own room for overlap.
std::vector<BenchConfig> overlapping_configurations(const PolicyInfo& info) {
  std::vector<BenchConfig> configs = configurations(info);
  std::erase_if(configs, [](const BenchConfig& config) { return config.seed % 3 != 0; });
  for (BenchConfig& config : configs) {
    Chance chance(config.seed, 5);
    const auto size = [&] { return chance.one_in(2) ? 0U : 1U << (chance.next() % 3); };
    config.overlap = {1 + static_cast<unsigned>(chance.next() % 8), size(), size()};
    config.memory_latency *= 8;
    config.disturbances.reorder_percent = chance.one_in(3) ? 0 : 50;
  }
  return configs;
}

TEST_P(EveryPolicy, GivesTheSameAccessesWhenMissesOverlap) {
  isolated([] { expect_agreement(overlapping_configurations(GetParam())); });
}

/// Some of both kinds, with words of every size from every generator.
std::vector<BenchConfig> configurations_with_words(const PolicyInfo& info) {
  std::vector<BenchConfig> configs = configurations(info);
  std::ranges::copy(overlapping_configurations(info), std::back_inserter(configs));
  std::erase_if(configs, [](const BenchConfig& config) { return config.seed % 5 != 1; });
  for (BenchConfig& config : configs) {
    Chance chance(config.seed, 6);
    RngConfig& rng = config.controller.rng;
    rng = RngConfig::parse(
        std::array{"xoshiro", "counter", "lfsr:bits=5", "lfsr:bits=47"}.at(chance.next() % 4));
    rng.draw_bits = 1 + static_cast<unsigned>(chance.next() % std::min(rng.lfsr_bits, 32U));
  }
  return configs;
}

TEST_P(EveryPolicy, GivesTheSameAccessesWithDrawsOfAFixedSize) {
  isolated([] { expect_agreement(configurations_with_words(GetParam())); });
}

TEST_P(EveryPolicy, KeepsDataRightThroughErrorsResetsAndNewSeeds) {
  isolated([] {
    std::vector<BenchConfig> configs = configurations(GetParam());
    std::ranges::copy(overlapping_configurations(GetParam()), std::back_inserter(configs));
    std::erase_if(configs, [](const BenchConfig& config) {
      return config.controller.cache.ways > 3 || config.controller.policy.ends_with("=0");
    });
    std::vector<std::unique_ptr<Simulation>> benches;
    for (BenchConfig& config : configs) {
      config.disturbances.error_percent = 10;
      config.disturbances.reset_period = 100;
      config.disturbances.reseed_period = 20;
      benches.push_back(make_bench(config));
    }
    ASSERT_FALSE(benches.empty());
    for (std::size_t index = 0; index < configs.size(); ++index) {
      SCOPED_TRACE(describe(configs[index]));
      EXPECT_GT(run_with_warmup(*benches[index], traffic_for(configs[index])).accesses(), 200);
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Engines, EveryPolicy, testing::ValuesIn(all_policies_and_some_guarded()),
                         [](const auto& tested) {
                           std::string name = tested.param.name;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(FastEngine, TakesTheSameShortcutsOnEveryVectorTarget) {
  for (const auto target : supported_instruction_sets()) {
    const InstructionSetCap cap(target);
    for (const unsigned ways : {1U, 3U, 8U, 12U}) {
      const ControllerConfig config{{.sets = ways % 2 == 0 ? 4U : 1U, .ways = ways}, "equitable"};
      // Long stretches with nothing to stop the vectors, and a reference longer than the queue.
      std::vector<Reference> traffic = random_traffic(config.cache, 8000, ways);
      std::erase_if(traffic, [](const Reference& reference) {
        return !reference.is_access() && reference.address % 8 != 0;
      });
      traffic[5000] = {100, 200'000, RefKind::kWrite};
      traffic.insert(traffic.end(), 20, {~std::uint64_t{0}});
      const EventSink listener = [](const AccessEvent& /*event*/) {};
      EXPECT_EQ(run_with_warmup(*start_clockless(config, 1), traffic),
                run_with_warmup(*start_clockless(config, 1, listener), traffic))
          << name_of(target) << ", " << ways << " ways";
    }
  }
}

TEST(Engines, TellMarksWordFromACoinOfTheSameRange) {
  isolated([] {
    BenchConfig config{.controller = {{.sets = 1, .ways = 3}, "guarded-bip:throttle=3:width=1"}};
    config.controller.rng.draw_bits = 8;
    const std::vector<Reference> traffic = random_traffic(config.controller.cache, 3000, 1);
    const Counts counts = run_with_warmup(*make_bench(config), traffic);
    EXPECT_GT(counts.guard.fallback_misses, 50U);
    EXPECT_EQ(counts, run_with_warmup(*start_clockless(config.controller, config.seed), traffic));
  });
}

TEST(SameCycle, MarkCostsNoMoreCyclesForAMissThanPlru) {
  // No line comes twice and each is dirty, so all policies miss alike and wait for their victims.
  std::vector<Reference> writes;
  writes.reserve(200);
  for (std::uint64_t line = 0; line < 200; ++line) {
    writes.push_back({64 * line, 4, RefKind::kWrite});
  }
  for (const unsigned mshrs : {0U, 4U}) {
    isolated([&] {
      std::vector<std::unique_ptr<Simulation>> benches;
      for (const auto& [policy, bits] :
           {std::pair{"mark", 8U}, {"plru", 8U}, {"plru", 0U}, {"mark", 0U}}) {
        BenchConfig config{.controller = {{.sets = 1, .ways = 8}, policy},
                           .memory_latency = 1,
                           .overlap = {.mshrs = mshrs}};
        config.controller.rng.draw_bits = bits;
        benches.push_back(make_bench(config));
      }
      std::vector<std::uint64_t> cycles;
      for (const auto& bench : benches) {
        bench->feed(Batch(writes));
        cycles.push_back(bench->finish().timing->cycles);
      }
      EXPECT_EQ(cycles[0], cycles[1]);
      EXPECT_LE(cycles[0], cycles[2]);
      EXPECT_LT(cycles[0], cycles[3]);
    });
  }
}

TEST(Engines, AgreeOnTheOverlappingLfsrAndTheLongestLine) {
  isolated([] {
    expect_agreement(
        {{.controller = {{.sets = 2}, "random", RngConfig::parse("lfsr-overlap:bits=8")}},
         {.controller = {{.sets = 2, .ways = 2, .line_bytes = 1024}, "mark"}}});
  });
}

}  // namespace
}  // namespace dicecache::test
