// Banks of caches against each cache on its own, served an access at a time by its Policy.

#include <gmock/gmock.h>

#include <random>
#include <set>

#include "sim/engine/joint/lanes/lane_dice.hpp"
#include "sim/engine/joint/lanes/seed_lanes.hpp"
#include "sim/engine/joint/lanes/short_tags.hpp"
#include "sim/engine/schedule/crew.hpp"
#include "sim/engine/schedule/local_jobs.hpp"
#include "tests/support/instruction_sets.hpp"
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

/// A listener makes the fast engine take none of its shortcuts.
Outcome outcome_alone(Job job, Batch traffic) {
  job.bench.on_event = [](const AccessEvent& /*event*/) {};
  return feed_with_warmup(*job.start(), traffic);
}

std::vector<const Job*> pointers_to(const std::vector<Job>& jobs) {
  std::vector<const Job*> pointers(jobs.size());
  std::ranges::transform(jobs, pointers.begin(), [](const Job& job) { return &job; });
  return pointers;
}

std::vector<std::size_t> crew_sizes(const std::vector<Job>& jobs, unsigned threads = 1) {
  std::vector<std::size_t> sizes;
  for (const Crew& crew : form_crews(pointers_to(jobs), threads)) {
    sizes.push_back(crew.members.size());
  }
  return sizes;
}

std::vector<Job> seeds_of(const ControllerConfig& config, std::size_t seeds) {
  std::vector<Job> jobs(seeds, Job{.bench = {.controller = config}});
  for (std::size_t seed = 0; seed < seeds; ++seed) {
    jobs[seed].bench.seed = seed;
  }
  return jobs;
}

/// What should serve a job, on the instruction set in force.
using KindFor = Crew::Kind (*)(const Job&);

Crew::Kind alone(const Job& /*job*/) { return Crew::Kind::kOneJob; }

Crew::Kind in_stacks(const Job& job) {
  const CacheConfig& cache = job.bench.controller.cache;
  const bool fits = cache.ways <= 16 && !(job.hierarchy && cache.write_through);
  return fits ? Crew::Kind::kLruStacks : Crew::Kind::kOneJob;
}

Crew::Kind in_lanes(const Job& /*job*/) {
  const bool has_lanes = instruction_set() >= InstructionSet::kAvx2 || narrowest_lanes() != 0;
  return has_lanes ? Crew::Kind::kSeedLanes : Crew::Kind::kOneJob;
}

/// Both leave spare lanes, and are well above the fewest seeds that two threads put in lanes.
constexpr std::size_t kFewSeeds = 15;
constexpr std::size_t kMoreSeeds = 31;

void expect_as_alone(KindFor kind_for, const std::vector<Job>& jobs,
                     const std::vector<Reference>& traffic) {
  std::vector<Outcome> expected(jobs.size());
  std::ranges::transform(jobs, expected.begin(),
                         [&](const Job& job) { return outcome_alone(job, traffic); });
  unsigned threads = 1;
  for (const InstructionSet set : supported_instruction_sets()) {
    const InstructionSetCap cap(set);
    threads = 3 - threads;
    LocalJobs together(pointers_to(jobs), threads);
    for (const Crew& crew : together.crews()) {
      for (const std::size_t job : crew.members) {
        ASSERT_EQ(crew.kind, kind_for(jobs[job])) << name_of(set) << ", job " << job;
      }
    }
    const std::vector<Outcome> outcomes = feed_with_warmup(together, traffic);
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      ASSERT_EQ(outcomes[job].counts, expected[job].counts) << name_of(set) << ", job " << job;
      ASSERT_EQ(outcomes[job].levels, expected[job].levels) << name_of(set) << ", job " << job;
    }
  }
}

/// As what a level with longer and shorter lines sends.
void make_levels(std::vector<Job>& jobs, std::vector<Reference>& traffic) {
  const auto hierarchy = std::make_shared<const Hierarchy>(Hierarchy{.inner = {{.name = "L1"}}});
  for (Job& job : jobs) {
    job.hierarchy = hierarchy;
  }
  const CacheConfig& cache = jobs.front().bench.controller.cache;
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
      jobs.push_back({.bench = {.controller = {cache, "lru"}}});
    }
    std::vector<Reference> traffic = random_traffic(cache, 3000, seed);
    traffic.insert(traffic.end(), {{0}, {~std::uint64_t{0}}, {0}});
    if (seed % 2 == 1) {
      // A level that runs by itself takes no stack.
      jobs.resize(std::max<std::size_t>(jobs.size(), 2), Job(jobs.front()));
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

TEST(SeedLanes, CountTheSameInEveryLaneOfSeveralBanks) {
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

TEST(Crews, PutLruCachesOfEqualSetsTogether) {
  std::vector<Job> jobs;
  for (const std::uint32_t sets : {4U, 8U, 6U}) {
    for (const unsigned ways : {2U, 4U}) {
      jobs.push_back({.bench = {.controller = {{.sets = sets, .ways = ways}, "lru"}}});
    }
  }
  EXPECT_THAT(crew_sizes(jobs), testing::UnorderedElementsAre(2, 2, 1, 1));
}

TEST(Crews, PutSeedsInLanesAndGiveEachThreadSome) {
  if (narrowest_lanes() != 8) {
    GTEST_SKIP() << "needs AVX2";
  }
  using testing::ElementsAre;
  for (const char* policy : {"random", "ai:i=2", "mark", "equitable", "equitable-guided"}) {
    EXPECT_THAT(crew_sizes(seeds_of({{}, policy}, 64)), ElementsAre(64)) << policy;
  }
  EXPECT_THAT(crew_sizes(seeds_of({{}, "mark"}, 100)), ElementsAre(56, 44));
  EXPECT_THAT(crew_sizes(seeds_of({{}, "mark"}, 64), 4), ElementsAre(16, 16, 16, 16));
  EXPECT_THAT(crew_sizes(seeds_of({{}, "mark"}, 4), 4), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(crew_sizes(seeds_of({{}, "equitable"}, 4)), ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(crew_sizes(seeds_of({{}, "guarded-lru"}, 3)), ElementsAre(1, 1, 1));
  // Six spare lanes would take more than a fifth again of ten such caches' memory.
  EXPECT_THAT(crew_sizes(seeds_of({{.sets = 1U << 16U, .ways = 16}, "mark"}, 10)),
              ElementsAre(8, 1, 1));
}

TEST(Crews, LeaveAloneWhatABankCannotCount) {
  std::vector<ControllerConfig> configs(5, {{.sets = 2, .ways = 4}, "random"});
  configs[0].cache.write_allocate = false;
  configs[1].cache.miss_costs.add({0, 0xfff, 7});
  configs[2].cache.line_bytes = 8;
  configs[3].cache.ways = 33;
  configs[4].rng = RngConfig::parse("lfsr-overlap:bits=16");
  for (const ControllerConfig& config : configs) {
    expect_as_alone(alone, seeds_of(config, kFewSeeds), random_traffic(config.cache, 1000, 1));
  }
  std::vector<Job> jobs = seeds_of({{.sets = 2, .ways = 4}, "mark"}, kFewSeeds);
  for (Job& job : jobs) {
    job.hierarchy = std::make_shared<const Hierarchy>(Hierarchy{.outer = {{.name = "L3"}}});
  }
  expect_as_alone(alone, jobs, random_traffic(jobs.front().bench.controller.cache, 1000, 1));
}

}  // namespace
}  // namespace dicecache::test
