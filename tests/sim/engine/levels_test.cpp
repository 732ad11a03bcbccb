#include <gmock/gmock.h>

#include <random>

#include "sim/engine/levels/inner_levels.hpp"
#include "sim/engine/schedule/scheduler.hpp"
#include "tests/sim/engine/plain_hierarchy.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/policies.hpp"
#include "tests/support/sources.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

class RandomHierarchy {
 public:
  RandomHierarchy(std::uint64_t seed, bool inclusive, bool has_hardware_shape) : dice_(seed) {
    Hierarchy& hierarchy = request.hierarchy;
    hierarchy.inclusive = inclusive;
    hierarchy.miss_order = static_cast<MissOrder>(below(2));
    const unsigned depth = 2 + below(4);
    const unsigned studied = below(depth);
    for (unsigned place = 0; place < depth; ++place) {
      line_ = inclusive ? line_ << below(2) : 4U << below(5);
      if (place == studied) {
        request.cache = cache(has_hardware_shape);
        continue;
      }
      const std::vector<std::vector<RefFilter>> kinds{{RefFilter::kAll},
                                                      {RefFilter::kAll},
                                                      {RefFilter::kInstr, RefFilter::kData},
                                                      {RefFilter::kData, RefFilter::kInstr}};
      for (const RefFilter refs : kinds[below(4)]) {
        (place < studied ? hierarchy.inner : hierarchy.outer)
            .push_back({.name = std::to_string(place) + ref_filter_name(refs),
                        .controller = {cache(false)},
                        .refs = refs});
      }
    }
    request.warmup = below(2) * below(500);
    request.threads = 1 + below(2);
    for (std::uint64_t address = 0; trace.size() < 1500;) {
      address = below(3) == 0 ? below(1U << (7 + below(7))) : address + below(8);
      trace.push_back(reference_at(address));
    }
  }

  RunReport run() {
    VectorSource source(trace, 1 + below(1500));
    return simulate(request, source);
  }

  RunRequest request{.policies = {"lru"}, .engine = Engine::kFast, .memory_latency = 2};
  References trace;

 private:
  unsigned below(unsigned range) { return static_cast<unsigned>(dice_() % range); }

  CacheConfig cache(bool has_hardware_shape) {
    return {.sets = has_hardware_shape ? 1U << below(4) : 1 + below(12),
            .ways = !has_hardware_shape && below(8) == 0 ? 65 + below(9) : 1 + below(5),
            .line_bytes = line_,
            .write_through = below(4) == 0,
            .write_allocate = below(4) != 0};
  }

  Reference reference_at(std::uint64_t address) {
    if (below(3 * rarity_) == 0) {
      const RefKind kind = below(2) == 0 ? RefKind::kWriteBack : RefKind::kInvalidate;
      return below(8) == 0 ? Reference{0, 0, kind} : Reference{address, 1, kind};
    }
    return {address, below(rarity_) == 0 ? 1 + below(200) : 1U << below(4),
            static_cast<RefKind>(below(3))};
  }

  std::mt19937_64 dice_;
  std::uint32_t line_ = 4;
  /// Of the references that the quick paths leave to the slow ones.
  unsigned rarity_ = below(2) == 0 ? 20 : 200;
};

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
  const Hierarchy hierarchy{
      .inner = {{.name = "l1", .controller = {{.sets = 1, .ways = 2, .line_bytes = 16}}}}};
  const References trace = random_traffic(cache, 20'000, 1);
  const std::vector<LevelCounts> expected = PlainHierarchy(hierarchy, cache).run(trace, 100);
  Job job{.hierarchy = std::make_shared<const Hierarchy>(hierarchy)};
  job.bench.controller.cache = cache;
  VectorSource source(trace);
  Arrivals arrivals(source, hierarchy, 100);
  const Outcomes outcomes = run_jobs(std::vector(3, job), arrivals, {.memory_bytes = 1});
  for (const Outcome& outcome : outcomes.by_job) {
    EXPECT_EQ(outcome.levels.at(0), expected[1]);
  }
  EXPECT_EQ(arrivals.levels().counts().at(0), expected[0]);
}

}  // namespace
}  // namespace dicecache::test
