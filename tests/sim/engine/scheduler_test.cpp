#include "sim/engine/schedule/scheduler.hpp"

#include <gmock/gmock.h>

#include <csignal>

#include "hw/base/error.hpp"
#include "hw/policy/registry.hpp"
#include "sim/engine/run.hpp"
#include "tb/device.hpp"
#include "tests/sim/engine/jobs.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/traffic.hpp"

namespace dicecache::test {
namespace {

Outcomes run_jobs_on(std::span<const Job> jobs, ReferenceSource& source, std::uint64_t warmup,
                     const Schedule& schedule = {}) {
  FilteredTrace filtered(source, {}, warmup);
  return run_jobs(jobs, filtered, schedule);
}

CacheConfig small_cache() { return {.sets = 2, .ways = 4, .line_bytes = 16}; }

std::vector<Job> mixed_jobs() {
  std::vector<Job> jobs;
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    jobs.push_back(clocked_job({.controller = {small_cache(), "equitable"}, .seed = seed}));
    jobs.push_back(job_for({small_cache(), "equitable"}, seed));
    jobs.push_back(job_for({small_cache(), "opt"}, seed));
  }
  return jobs;
}

TEST(Scheduler, ResultsDependOnNeitherThreadsNorMemoryNorBatches) {
  const std::vector<Reference> traffic = random_traffic(small_cache(), 500, 1);
  VectorSource whole(traffic);
  const Outcomes expected = run_jobs_on(mixed_jobs(), whole, 100, {.threads = 1});
  EXPECT_NE(expected.by_job[0].counts, expected.by_job[3].counts);
  for (const auto& [batch_size, memory] : {std::pair{1, 1 << 30}, {7, 1 << 30}, {100, 300'000}}) {
    VectorSource source(traffic, batch_size);
    const Outcomes outcomes =
        run_jobs_on(mixed_jobs(), source, 100,
                    {.threads = 2, .memory_bytes = static_cast<std::uint64_t>(memory)});
    ASSERT_EQ(outcomes.by_job.size(), expected.by_job.size());
    for (std::size_t job = 0; job < outcomes.by_job.size(); ++job) {
      EXPECT_EQ(outcomes.by_job[job].counts, expected.by_job[job].counts) << job;
      EXPECT_EQ(outcomes.by_job[job].timing, expected.by_job[job].timing) << job;
    }
  }
}

TEST(Scheduler, CachesThatShareAFilterCountAsEachDoesAlone) {
  std::vector<Job> jobs;
  for (const std::uint32_t line : {2U, 16U, 64U}) {
    for (const std::uint32_t sets : {1U, 2U, 8U}) {
      for (const char* policy : {"opt", "lru", "equitable-guided", "srrip"}) {
        const CacheConfig cache{
            .sets = sets, .ways = 3, .line_bytes = line, .write_through = sets == 2};
        jobs.push_back(job_for({cache, policy}));
      }
    }
  }
  // Long enough for several stretches. It ends in repeats, which a warm-up can leave alone.
  std::vector<Reference> traffic = random_traffic({.sets = 4, .ways = 2}, 40'000, 3);
  traffic.insert(traffic.end(), 3, Reference{});
  for (const std::size_t warm : {std::size_t{7000}, traffic.size() - 1}) {
    const Batch warming = Batch(traffic).first(warm);
    const auto warmup =
        static_cast<std::uint64_t>(std::ranges::count_if(warming, &Reference::is_access));
    ASSERT_TRUE(warming.back().is_access());
    VectorSource source(traffic);
    const Outcomes together = run_jobs_on(jobs, source, warmup, {.threads = 2});
    for (std::size_t index = 0; index < jobs.size(); ++index) {
      Job plain = jobs[index];
      plain.takes_shortcuts = false;
      const std::unique_ptr<Simulation> alone = start_alone(plain);
      alone->feed(warming);
      alone->restart_counts();
      alone->feed(Batch(traffic).subspan(warm));
      EXPECT_EQ(together.by_job[index].counts, alone->finish().counts) << index;
    }
  }
}

TEST(Scheduler, WarmupLeavesOutExactlyThatManyReferences) {
  const std::vector<Reference> traffic = {
      {0x00}, {0, 1, RefKind::kWriteBack}, {0x1f, 2}, {0x40}, {0x00}};
  for (const auto& [warmup, hits, misses] :
       {std::tuple{0, 1, 4}, {1, 1, 3}, {2, 1, 1}, {3, 1, 0}}) {
    VectorSource source(traffic, 3);
    const Outcomes outcomes = run_jobs_on(mixed_jobs(), source, static_cast<std::uint64_t>(warmup));
    for (const Outcome& outcome : outcomes.by_job) {
      EXPECT_EQ(outcome.counts.hits, hits) << warmup;
      EXPECT_EQ(outcome.counts.misses(), misses) << warmup;
    }
  }
  VectorSource source(traffic);
  EXPECT_THROW(run_jobs_on(mixed_jobs(), source, 4), InputError);
}

TEST(Scheduler, TimesPipelinedHitsAtOneCycleEachWithLatencyTwo) {
  VectorSource source(std::vector<Reference>(1001));
  const Outcomes outcomes = run_jobs_on(mixed_jobs(), source, 1);
  EXPECT_EQ(outcomes.by_job[0].timing, (Timing{.cycles = 1001, .access_cycles = 2000}));
}

TEST(Scheduler, PassesOnAFailedCheckAndACrashFromAWorker) {
  BenchConfig bench{.seed = 9};
  bench.make_device = [](ControllerWires& /*wires*/, const ControllerConfig& /*config*/) {
    return std::make_unique<Device>();
  };
  const auto run = [&] {
    VectorSource source(std::vector<Reference>(100'000));
    run_jobs_on(std::vector{clocked_job(bench)}, source, 0);
  };
  EXPECT_THAT(run, testing::ThrowsMessage<CheckFailure>(testing::HasSubstr("lru, seed 9, cycle")));
  bench.make_device = [](ControllerWires& /*wires*/, const ControllerConfig& /*config*/) {
    std::raise(SIGKILL);
    return std::make_unique<Device>();
  };
  EXPECT_THAT(run, testing::ThrowsMessage<EnvironmentError>(testing::HasSubstr("Killed")));
}

class AlwaysLastWay final : public Policy {
 public:
  static PolicyInfo info() { return {"last", {}, "last", "", "", "", false}; }
  AlwaysLastWay(const Spec& /*spec*/, const CacheConfig& cache) : Policy(cache) {}
  unsigned choose_victim(SetState /*state*/, const Miss& /*miss*/, Dice& /*dice*/) const override {
    return ways() - 1;
  }
};

TEST(Simulate, RunsAPolicyRegisteredFromOutsideOnBothEngines) {
  isolated([] {
    register_policy(policy_entry<AlwaysLastWay>());
    for (const Engine engine : {Engine::kSystemC, Engine::kFast}) {
      VectorSource source({{0}, {64}, {128}, {0}, {64}, {0}});
      const RunReport report = simulate(
          {.cache = {.sets = 1, .ways = 2}, .policies = {"last"}, .engine = engine}, source);
      EXPECT_EQ(report.results.at(0).counts.hits, 2);
    }
  });
}

}  // namespace
}  // namespace dicecache::test
