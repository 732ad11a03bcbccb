#include <gmock/gmock.h>

#include "sim/engine/schedule/inner_levels.hpp"
#include "sim/engine/schedule/scheduler.hpp"
#include "tests/sim/engine/jobs.hpp"
#include "tests/sim/engine/plain_hierarchy.hpp"
#include "tests/sim/engine/random_hierarchy.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/policies.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

TEST(Levels, FollowThePlainRulesWithEveryInstructionSet) {
  const auto targets = supported_instruction_sets();
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const InstructionSetCap cap(targets[seed / 2 % targets.size()]);
    RandomHierarchy made(seed, seed % 2 == 1, false);
    const RunResult result = made.run().results.front();
    ASSERT_EQ(result.levels, PlainHierarchy(made.request.hierarchy, made.request.cache)
                                 .run(made.trace, made.request.warmup))
        << seed;
    ASSERT_EQ(result.counts, result.levels[made.request.hierarchy.inner.size()].counts);
  }
}

TEST(Levels, CountTheSameBehindEitherEngineUnderEveryPolicy) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    RandomHierarchy made(seed, false, true);
    for (const PolicyEntry& entry : registered_policies()) {
      std::ranges::copy(spellings_for(entry.info, made.request.cache),
                        std::back_inserter(made.request.policies));
    }
    const RunReport fast = made.run();
    made.request.engine = Engine::kSystemC;
    made.request.disturbances.stall_percent = seed % 2 == 0 ? 0 : 30;
    const RunReport clocked = made.run();
    for (std::size_t index = 0; index < fast.results.size(); ++index) {
      ASSERT_EQ(clocked.results[index].levels, fast.results[index].levels)
          << seed << " " << fast.results[index].policy;
    }
  }
}

TEST(Levels, TheStudiedCacheDoesWhatItWouldAloneOnWhatReachesIt) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    RandomHierarchy made(seed, false, false);
    RunRequest& request = made.request;
    request.policies = {"opt", "mark", "fifo", "random"};
    request.warmup = 0;
    const RunReport among = made.run();
    VectorSource source(made.trace);
    InnerLevels inner(source, std::exchange(request.hierarchy, {}), 0);
    made.trace = drain(inner);
    const RunReport alone = made.run();
    for (std::size_t index = 0; index < alone.results.size(); ++index) {
      ASSERT_EQ(among.results[index].counts, alone.results[index].counts) << seed << " " << index;
    }
  }
}

TEST(Levels, RunOnceThoughTheJobsTakeTurns) {
  const CacheConfig cache{.sets = 2, .ways = 2, .line_bytes = 16};
  const HierarchyConfig hierarchy{
      .inner = {{.name = "l1", .controller = {{.sets = 1, .ways = 2, .line_bytes = 16}}}}};
  const References trace = random_traffic(cache, 20'000, 1);
  const std::vector<LevelCounts> expected = PlainHierarchy(hierarchy, cache).run(trace, 100);
  const Job job = job_for({cache}, 1, hierarchy);
  VectorSource source(trace);
  FilteredTrace filtered(source, hierarchy, 100);
  const Outcomes outcomes = run_jobs(std::vector(3, job), filtered, {.memory_bytes = 1});
  for (const Outcome& outcome : outcomes.by_job) {
    EXPECT_EQ(outcome.levels.at(0), expected[1]);
  }
  EXPECT_EQ(filtered.levels().counts().at(0), expected[0]);
}

}  // namespace
}  // namespace dicecache::test
