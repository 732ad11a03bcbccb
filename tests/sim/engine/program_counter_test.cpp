// That each access is reported with its reference's program counter, whichever way it travels.

#include <gtest/gtest.h>

#include <algorithm>
#include <fstream>

#include "sim/engine/schedule/scheduler.hpp"
#include "sim/io/scratch_folder.hpp"
#include "tests/sim/engine/jobs.hpp"

namespace dicecache::test {
namespace {

/// Reference n lies in the n-th block of 256 bytes, and comes from the program counter n + 1.
/// Most span several lines, and every seventh is a write-back.
class NumberedSource final : public ReferenceSource {
 public:
  explicit NumberedSource(std::uint32_t length) {
    for (std::uint32_t index = 0; index < length; ++index) {
      const RefKind access = index % 2 == 0 ? RefKind::kRead : RefKind::kWrite;
      references_.push_back({(std::uint64_t{index} * 256) + 15, 1 + (index % 20),
                             index % 7 == 6 ? RefKind::kWriteBack : access});
      counters_.push_back(index + 1);
    }
  }

  void prepare(const ReadingNeeds& needs) override { needs_ = needs; }

  Batch next() override {
    const Batch whole(references_, needs_.program_counters ? counters_.data() : nullptr);
    const Batch batch = whole.subspan(done_, std::min<std::size_t>(333, whole.size() - done_));
    done_ += batch.size();
    return batch;
  }

  std::optional<double> fraction_read() const override { return std::nullopt; }
  std::optional<std::uint64_t> instructions() const override { return 1000 + needs_.warmup; }
  const ReadingNeeds& needs() const { return needs_; }

 private:
  std::vector<Reference> references_;
  std::vector<std::uint64_t> counters_;
  ReadingNeeds needs_;
  std::size_t done_ = 0;
};

Job small_job(Engine engine, const Disturbances& disturbances = {}) {
  const ControllerConfig config{{.sets = 2, .ways = 2, .line_bytes = 16},
                                engine == Engine::kOffline ? "opt" : "lru"};
  return engine == Engine::kSystemC
             ? clocked_job(
                   {.controller = config, .memory_latency = 1, .disturbances = disturbances})
             : job_for(config);
}

/// Returns how many rows there are.
std::size_t expect_numbered_rows(const std::filesystem::path& part) {
  std::ifstream file(part);
  std::size_t rows = 0;
  std::size_t wrong = 0;
  for (std::string line; std::getline(file, line); ++rows) {
    const std::uint64_t address = std::stoull(line.substr(line.find(",0x") + 1), nullptr, 16);
    const std::uint64_t counter = std::stoull(line.substr(line.rfind(",0x") + 1), nullptr, 16);
    wrong += counter == (address / 256) + 1 ? 0U : 1U;
  }
  EXPECT_EQ(wrong, 0U) << part;
  return rows;
}

void expect_counters_in_events(const std::vector<Engine>& engines, std::uint32_t length,
                               std::uint64_t warmup, const Schedule& schedule) {
  const ScratchFolder folder;
  std::vector<Job> jobs;
  for (const Engine engine : engines) {
    jobs.push_back(small_job(engine));
    jobs.back().events_part = folder.path() / std::to_string(jobs.size());
  }
  NumberedSource source(length);
  FilteredTrace filtered(source, {}, warmup);
  const Outcomes outcomes = run_jobs(jobs, filtered, schedule);
  EXPECT_EQ(outcomes.instructions, 1000 + warmup);
  for (const Job& job : jobs) {
    EXPECT_GT(expect_numbered_rows(job.events_part), length);
  }
}

TEST(ProgramCounters, ReachTheEventsOfEveryEngine) {
  const std::vector<Engine> engines = {Engine::kSystemC, Engine::kFast, Engine::kOffline};
  expect_counters_in_events(engines, 1000, 10, {.threads = 1});
  expect_counters_in_events(engines, 1000, 500, {.threads = 2});
}

TEST(ProgramCounters, SurviveReadingAheadAndTakingTurns) {
  expect_counters_in_events({Engine::kFast}, 40'000, 0, {.threads = 2});
  expect_counters_in_events({Engine::kFast, Engine::kOffline}, 10'000, 7,
                            {.threads = 2, .memory_bytes = 1});
}

TEST(ProgramCounters, StayWithTheirAccessesWhenResetsDropSome) {
  const ScratchFolder folder;
  std::vector<Job> jobs{
      small_job(Engine::kSystemC),
      small_job(
          Engine::kSystemC,
          {.stall_percent = 30, .error_percent = 10, .reset_period = 20, .reseed_period = 20})};
  jobs[0].events_part = folder.path() / "calm";
  jobs[1].events_part = folder.path() / "disturbed";
  NumberedSource source(1000);
  FilteredTrace filtered(source, {}, 0);
  run_jobs(jobs, filtered, {});
  const std::size_t disturbed = expect_numbered_rows(jobs[1].events_part);
  EXPECT_GT(disturbed, 1000U);
  EXPECT_LT(disturbed, expect_numbered_rows(jobs[0].events_part));
}

TEST(ProgramCounters, AreNotAskedForUnlessAJobNeedsThem) {
  NumberedSource source(10);
  const Job job = small_job(Engine::kFast);
  FilteredTrace filtered(source, {}, 3);
  run_jobs({&job, 1}, filtered, {});
  EXPECT_FALSE(source.needs().program_counters);
  EXPECT_EQ(source.needs().warmup, 3U);
}

}  // namespace
}  // namespace dicecache::test
