// Each shortcut against a cache on its own, served an access at a time by its Policy.

#include <gmock/gmock.h>

#include <map>
#include <random>
#include <set>

#include "sim/engine/accel/lanes/lane_dice.hpp"
#include "sim/engine/accel/lanes/seed_lanes.hpp"
#include "sim/engine/accel/lanes/short_tags.hpp"
#include "sim/engine/accel/lru_stacks.hpp"
#include "sim/engine/schedule/local_jobs.hpp"
#include "tests/sim/engine/jobs.hpp"
#include "tests/sim/engine/random_hierarchy.hpp"
#include "tests/support/instruction_sets.hpp"
#include "tests/support/policies.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

template <class Fed>
auto feed_with_warmup(Fed& simulation, Batch traffic) {
  simulation.feed(traffic.first(traffic.size() / 4));
  simulation.restart_counts();
  simulation.feed(traffic.subspan(traffic.size() / 4));
  return simulation.finish();
}

Outcome outcome_alone(Job job, Batch traffic) {
  job.takes_shortcuts = false;
  return feed_with_warmup(*start_alone(job), traffic);
}

std::vector<const Job*> pointers_to(const std::vector<Job>& jobs) {
  std::vector<const Job*> pointers(jobs.size());
  std::ranges::transform(jobs, pointers.begin(), [](const Job& job) { return &job; });
  return pointers;
}

std::vector<std::size_t> pass_sizes(const std::vector<Job>& jobs, unsigned threads = 1) {
  std::vector<std::size_t> sizes;
  for (const PassPlan& pass : plan_passes(pointers_to(jobs), threads)) {
    sizes.push_back(pass.jobs.size());
  }
  return sizes;
}

std::vector<Job> seeds_of(const ControllerConfig& config, std::size_t seeds,
                          const HierarchyConfig& hierarchy = {}) {
  std::vector<Job> jobs(seeds, job_for(config, 0, hierarchy));
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    jobs[seed].seed = seed;
  }
  return jobs;
}

/// The accelerator that should serve a job, on the instruction set in force.
using KernelFor = Shortcuts (*)(const Job&);

Shortcuts alone(const Job& /*job*/) { return {}; }
Shortcuts in_stacks(const Job& job) { return {.lru_stack = job.controller().cache.ways <= 16}; }
Shortcuts in_lanes(const Job& /*job*/) {
  return {.seed_lanes = instruction_set() >= InstructionSet::kAvx2 || narrowest_lanes() != 0};
}

/// Both leave spare lanes, and are well above the fewest seeds that two threads put in lanes.
constexpr std::size_t kFewSeeds = 15;
constexpr std::size_t kMoreSeeds = 31;

void expect_as_alone(KernelFor kernel_for, const std::vector<Job>& jobs,
                     const std::vector<Reference>& traffic) {
  std::vector<Outcome> expected(jobs.size());
  std::ranges::transform(jobs, expected.begin(),
                         [&](const Job& job) { return outcome_alone(job, traffic); });
  unsigned threads = 1;
  for (const InstructionSet set : supported_instruction_sets()) {
    const InstructionSetCap cap(set);
    threads = 3 - threads;
    LocalJobs together(pointers_to(jobs), threads);
    const std::vector<Outcome> outcomes = feed_with_warmup(together, traffic);
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      const Shortcuts& taken = outcomes[job].shortcuts;
      ASSERT_EQ((Shortcuts{.lru_stack = taken.lru_stack, .seed_lanes = taken.seed_lanes}),
                kernel_for(jobs[job]))
          << name_of(set) << ", job " << job;
      ASSERT_EQ(outcomes[job].counts, expected[job].counts) << name_of(set) << ", job " << job;
      ASSERT_EQ(outcomes[job].levels, expected[job].levels) << name_of(set) << ", job " << job;
    }
  }
}

/// As what a level with longer and shorter lines sends.
void make_levels(std::vector<Job>& jobs, std::vector<Reference>& traffic) {
  for (Job& job : jobs) {
    job = job_for(job.controller(), job.seed, {.inner = {{.name = "L1"}}});
  }
  const CacheConfig& cache = jobs.front().controller().cache;
  for (std::size_t index = 0; index < traffic.size(); ++index) {
    Reference& reference = traffic[index];
    reference.in_background = reference.is_access() && index % 3 == 0;
    if (reference.is_access() && index % 5 == 0 && reference.address < bit(63)) {
      reference.address = cache.line_address(reference.address) + (index % 2);
      reference.size = cache.line_bytes << (index % 4 / 2);
    }
  }
}

TEST(LruStacks, CountAsEachCacheDoesAlone) {
  const std::vector<std::vector<unsigned>> choices{
      {1}, {8}, {16}, {2, 4, 8, 16}, {5, 1, 3, 3}, {12, 17, 64, 11}, {1, 2, 3, 4, 5, 6, 7, 8, 9}};
  for (std::uint64_t seed = 0; seed < 42 && !HasFailure(); ++seed) {
    const std::vector<unsigned>& ways = choices[seed % choices.size()];
    CacheConfig cache{.sets = 1U << (seed % 3), .line_bytes = 16, .write_through = seed % 5 == 4};
    std::vector<Job> jobs;
    for (const unsigned one : ways) {
      cache.ways = one;
      jobs.push_back(job_for({cache, "lru"}));
    }
    std::vector<Reference> traffic = random_traffic(cache, 3000, seed);
    traffic.insert(traffic.end(), {{0}, {~std::uint64_t{0}}, {0}});
    if (seed % 2 == 1) {
      make_levels(jobs, traffic);
    }
    SCOPED_TRACE(seed);
    expect_as_alone(in_stacks, jobs, traffic);
  }
}

class SeedLanesOf : public testing::TestWithParam<std::string> {};

TEST_P(SeedLanesOf, CountAsEachSeedDoesAlone) {
  std::uint64_t round = 0;
  for (const unsigned ways : {2U, 3U, 4U, 6U, 8U, 8U, 12U, 16U, 32U}) {
    if (ways % 2 != 0 && GetParam().starts_with("ai")) {
      continue;
    }
    ++round;
    const CacheConfig cache{.sets = 1 + static_cast<std::uint32_t>(round % 3),
                            .ways = ways,
                            .line_bytes = 16,
                            .write_through = round == 3};
    const RngConfig rng = RngConfig::parse(round % 4 == 0 ? "lfsr:bits=8" : "xoshiro");
    std::vector<Job> jobs =
        seeds_of({cache, GetParam(), rng}, round % 2 == 0 ? kFewSeeds : kMoreSeeds);
    std::vector<Reference> traffic = random_traffic(cache, 2000, round);
    if (round % 3 == 2) {
      make_levels(jobs, traffic);
    }
    SCOPED_TRACE(ways);
    const bool draws = ways > 2 || !GetParam().starts_with("ai");
    expect_as_alone(draws ? in_lanes : alone, jobs, traffic);
  }
}

TEST_P(SeedLanesOf, TellLinesApartOnceThereAreTooManyRegionsForShortTags) {
  const CacheConfig cache{.sets = 1, .ways = 8};
  std::mt19937_64 random(1);
  std::vector<Reference> traffic;
  for (std::uint64_t step = 0; step < 9000; ++step) {
    // A moving window of lines that differ only in their top bits.
    const std::uint64_t address = scramble((step / 4) + (random() % 14)) << 32U;
    traffic.push_back({address, 1, static_cast<RefKind>(step % 50 == 0 ? 4 : random() % 2)});
  }
  expect_as_alone(in_lanes, seeds_of({cache, GetParam()}, kFewSeeds), traffic);
}

INSTANTIATE_TEST_SUITE_P(Policies, SeedLanesOf,
                         testing::Values("random", "ai:i=1", "mark", "equitable",
                                         "equitable:bookmarks=1", "equitable-guided",
                                         "equitable-guided:bookmarks=3"),
                         [](const auto& tested) { return std::to_string(tested.index); });

TEST(SeedLanes, KeepTheirCountsOverALongRun) {
  const CacheConfig cache{.sets = 2, .ways = 7};
  expect_as_alone(in_lanes, seeds_of({cache, "mark"}, kFewSeeds),
                  random_traffic(cache, 150'000, 1));
}

TEST(SeedLanes, CountTheSameInEveryLaneOfSeveralPasses) {
  const CacheConfig cache{.sets = 2, .ways = 8};
  expect_as_alone(in_lanes, seeds_of({cache, "mark"}, 128), random_traffic(cache, 600, 2));
}

TEST(DrawPlan, FollowsTheBinaryDigitsOfOneOverTheRange) {
  // 1/5 is 0.001100110011...: 5 of 8 end after 3 bits, 5 of 16 after 4, 5 of 128 after 7, and so
  // on.
  const auto stretch = [](double start, unsigned bits) {
    return static_cast<std::uint32_t>(start * 0x1p32) + 0xff - bits;
  };
  EXPECT_THAT(DrawPlan(5).stretches,
              testing::ElementsAre(stretch(0, 3), stretch(5 / 8.0, 4), stretch(15 / 16.0, 7),
                                   stretch(125 / 128.0, 8), stretch(255 / 256.0, 11),
                                   stretch(2045 / 2048.0, 0)));
  EXPECT_THAT(DrawPlan(8).stretches, testing::Each(stretch(0, 3)));
}

TEST(ShortTags, FitAProgramsCodeHeapAndStackInAWord) {
  ShortTags tags;
  std::set<std::uint64_t> names;
  for (const std::uint64_t address :
       {0x400000ULL, 0x55d0c8a3e000ULL, 0x7ffc1a2b3000ULL, ~0xfffULL}) {
    EXPECT_LE(tags.rename(address >> 12U), UINT32_MAX);
    names.insert(tags.rename(address >> 12U));
  }
  EXPECT_EQ(names.size(), 4);
}

TEST(Planner, PutLruCachesOfEqualSetsTogether) {
  std::vector<Job> jobs;
  for (const std::uint32_t sets : {4U, 8U, 6U}) {
    for (const unsigned ways : {2U, 4U}) {
      jobs.push_back(job_for({{.sets = sets, .ways = ways}, "lru"}));
    }
  }
  EXPECT_THAT(pass_sizes(jobs), testing::UnorderedElementsAre(2, 2, 1, 1));
}

TEST(Planner, PutSeedsInLanesAndGiveEachThreadSome) {
  if (narrowest_lanes() != 8) {
    GTEST_SKIP() << "needs AVX2";
  }
  using testing::ElementsAre;
  for (const char* policy : {"random", "ai:i=2", "mark", "equitable", "equitable-guided"}) {
    EXPECT_THAT(pass_sizes(seeds_of({{}, policy}, 64)), ElementsAre(64)) << policy;
  }
  EXPECT_THAT(pass_sizes(seeds_of({{}, "mark"}, 100)), ElementsAre(56, 44));
  EXPECT_THAT(pass_sizes(seeds_of({{}, "mark"}, 64), 4), ElementsAre(16, 16, 16, 16));
  EXPECT_THAT(pass_sizes(seeds_of({{}, "mark"}, 4), 4), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(pass_sizes(seeds_of({{}, "equitable"}, 4)), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(pass_sizes(seeds_of({{}, "guarded-lru"}, 3)), ElementsAre(1, 1, 1));
  // Six spare lanes would take more than a fifth again of ten such caches' memory.
  EXPECT_THAT(pass_sizes(seeds_of({{.sets = 1U << 16U, .ways = 16}, "mark"}, 10)),
              ElementsAre(8, 1, 1));
}

TEST(Planner, LeaveAloneWhatAKernelCannotCount) {
  std::vector<ControllerConfig> configs(5, {{.sets = 2, .ways = 4}, "random"});
  configs[0].cache.write_allocate = false;
  configs[1].cache.miss_costs.add({0, 0xfff, 7});
  configs[2].cache.line_bytes = 8;
  configs[3].cache.ways = 33;
  configs[4].rng = RngConfig::parse("lfsr-overlap:bits=16");
  for (const ControllerConfig& config : configs) {
    expect_as_alone(alone, seeds_of(config, kFewSeeds), random_traffic(config.cache, 1000, 1));
  }
  const CacheConfig cache{.sets = 2, .ways = 4};
  expect_as_alone(alone, seeds_of({cache, "mark"}, kFewSeeds, {.outer = {{.name = "L3"}}}),
                  random_traffic(cache, 1000, 1));
}

TEST(Planner, TrustsAKernelOnlyIfItDoesAsThePolicysOwnCode) {
  const KernelMaker stack = [](const ControllerConfig& config) {
    return make_lru_stacks(config.cache, {&config.cache.ways, 1});
  };
  for (const unsigned ways : {4U, 8U, 16U}) {
    EXPECT_TRUE(follows_own_code({{.ways = ways}, "lru"}, stack));
    for (const char* edited : {"fifo", "plru", "lip", "nru"}) {
      EXPECT_FALSE(follows_own_code({{.ways = ways}, edited}, stack)) << edited << ways;
    }
  }
}

TEST(Shortcuts, TakeALongReferenceInPiecesOfBoundedSize) {
  const std::vector<Reference> traffic{
      {3, 40'000, RefKind::kWrite}, {39'000, 9}, {~std::uint64_t{0} - 69'999, 70'000}, {8, 20'000}};
  LineSplitter splitter({.line_bytes = 16});
  std::uint64_t keys = 0;
  for (std::size_t place = 0; place < traffic.size(); keys += splitter.keys().size()) {
    place = splitter.split(traffic, place);
    EXPECT_LE(splitter.keys().size(), 2 * LineSplitter::kMostReferences);
  }
  EXPECT_EQ(keys, 2501 + 2 + 4375 + 1251);
  const CacheConfig cache{.sets = 1024, .ways = 2, .line_bytes = 16};
  expect_as_alone(in_lanes, seeds_of({cache, "mark"}, kFewSeeds), traffic);
  expect_as_alone(alone, seeds_of({cache, "fifo"}, 2, {.outer = {{.name = "L2"}}}), traffic);
}

/// A request with every policy that fits, among levels or alone.
RandomHierarchy request_with_every_policy(std::uint64_t seed) {
  RandomHierarchy made(seed, seed % 7 == 0, seed % 2 == 0);
  RunRequest& request = made.request;
  request.hierarchy.outer.resize(seed % 3 == 0 ? request.hierarchy.outer.size() : 0);
  request.hierarchy.inner.resize(seed % 5 < 2 ? request.hierarchy.inner.size() : 0);
  request.seeds = seed % 4 == 0 ? 9 : 1;
  if (seed % 11 == 0) {
    request.cache.miss_costs.add({0, 0x3ff, 5});
  }
  if (seed % 6 == 1) {
    return made;  // lru by itself
  }
  request.policies = {"lru", "fifo", "random", "mark"};
  if (!request.hierarchy.is_inclusive() && seed % 11 != 0) {
    request.policies.emplace_back("opt");
  }
  for (const PolicyEntry& entry : registered_policies()) {
    if (!request.cache.is_wide()) {
      std::ranges::copy(spellings_for(entry.info, request.cache),
                        std::back_inserter(request.policies));
    }
  }
  return made;
}

TEST(Shortcuts, ChangeNoResultAndAreEachTaken) {
  const auto targets = supported_instruction_sets();
  std::map<std::string, unsigned> uses;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const InstructionSetCap cap(targets[seed / 4 % targets.size()]);
    RandomHierarchy made = request_with_every_policy(seed);
    const RunReport quick = made.run();
    made.request.takes_shortcuts = false;
    const RunReport plain = made.run();
    for (std::size_t index = 0; index < plain.results.size(); ++index) {
      const RunResult& result = quick.results.at(index);
      ASSERT_EQ(plain.results[index].shortcuts, Shortcuts{});
      ASSERT_EQ(result.counts, plain.results[index].counts) << seed << " " << result.policy;
      ASSERT_EQ(result.levels, plain.results[index].levels) << seed << " " << result.policy;
      // A new shortcut must be named here.
      const auto [batches, drops_repeats, shares_filter, lru_stack, seed_lanes] = result.shortcuts;
      uses["batches"] += batches ? 1 : 0;
      uses["drops_repeats"] += drops_repeats ? 1 : 0;
      uses["shares_filter"] += shares_filter ? 1 : 0;
      uses["lru_stack"] += lru_stack ? 1 : 0;
      uses["seed_lanes"] += seed_lanes ? 1 : 0;
    }
  }
  if (!in_lanes({}).seed_lanes) {
    uses.erase("seed_lanes");
  }
  EXPECT_THAT(uses, testing::Each(testing::Pair(testing::_, testing::Ge(5))));
}

}  // namespace
}  // namespace dicecache::test
