#include "sim/cli/progress/long_run_watch.hpp"

#include <gmock/gmock.h>

#include "tests/sim/cli/progress/fake_console.hpp"

namespace dicecache::test {
namespace {

using testing::HasSubstr;

struct SteadyRun {
  unsigned seconds;
  /// How many of them to follow.
  unsigned watched = seconds;
  bool has_length = true;
};

/// What reaches a log. A minute passes first, as if the RTL were compiled.
std::string remarks_on(const RunRequest& request, const SteadyRun& run) {
  FakeConsole console;
  ProgressLine line(ProgressLine::kTerminalOnly, console.log());
  LongRunWatch watch(request, line);
  console.wait(60);
  for (unsigned second = 0; second <= run.watched; ++second) {
    watch.update(run.has_length ? share_done(second, run.seconds) : std::nullopt);
    console.wait(1);
  }
  return console.take();
}

RunRequest lru_on(Engine engine) { return {.policies = {"lru", "opt"}, .engine = engine}; }

TEST(LongRunWatch, SaysOnceAndAfterTwoSecondsHowLongIsLeft) {
  const std::string remark =
      "dicecache: the systemc engine will take about 10 min more; --engine fast gives the same "
      "counts, without cycles\n";
  EXPECT_EQ(remarks_on(lru_on(Engine::kSystemC), {.seconds = 602, .watched = 1}), "");
  EXPECT_EQ(remarks_on(lru_on(Engine::kSystemC), {.seconds = 602, .watched = 2}), remark);
  EXPECT_EQ(remarks_on(lru_on(Engine::kSystemC), {.seconds = 602}), remark);
}

TEST(LongRunWatch, IsSilentForAShortRunAndWhereNothingIsClocked) {
  EXPECT_EQ(remarks_on(lru_on(Engine::kRtl), {.seconds = 15}), "");
  EXPECT_EQ(remarks_on(lru_on(Engine::kFast), {.seconds = 600}), "");
  EXPECT_EQ(remarks_on({.policies = {"opt"}}, {.seconds = 600}), "");
}

TEST(LongRunWatch, ForetellsNothingOfAPipe) {
  EXPECT_EQ(remarks_on(lru_on(Engine::kRtl), {.seconds = 9, .has_length = false}), "");
  EXPECT_EQ(remarks_on(lru_on(Engine::kRtl), {.seconds = 600, .has_length = false}),
            "dicecache: the rtl engine has run for 10 s, and cannot tell how much input is left; "
            "--engine fast gives the same counts, without cycles, and runs no RTL\n");
}

TEST(LongRunWatch, SendsCosimToRunAndAWaveformNowhere) {
  RunRequest request = lru_on(Engine::kLockstep);
  EXPECT_THAT(remarks_on(request, {.seconds = 60}), HasSubstr("`run --engine fast`"));
  request.wave_file = "both.vcd";
  EXPECT_THAT(remarks_on(request, {.seconds = 60}), HasSubstr("without cycles or --wave"));
}

TEST(LongRunWatch, PromisesNoCountsForADisturbedRun) {
  for (const auto field :
       {&Disturbances::stall_percent, &Disturbances::error_percent, &Disturbances::reset_period,
        &Disturbances::reseed_period, &Disturbances::reorder_percent}) {
    RunRequest request = lru_on(Engine::kLockstep);
    request.disturbances.*field = 5;
    EXPECT_EQ(remarks_on(request, {.seconds = 60}),
              "dicecache: the lockstep engine will take about 58 s more\n");
  }
}

TEST(Pace, LeavesOutTheBurstThatFillsTheBuffers) {
  Pace pace;
  for (unsigned batch = 1; batch <= 4; ++batch) {
    pace.observe(Instant{} + std::chrono::milliseconds(batch), batch / 16.0);
  }
  pace.observe(Instant{} + std::chrono::milliseconds(10'004), 5 / 16.0);
  EXPECT_EQ(pace.seconds_left(), 110.0);
}

TEST(Pace, GoesByTheMomentsAtWhichACoarseFractionMoves) {
  Pace pace;
  for (unsigned second = 0; second < 10; ++second) {
    const unsigned blocks_read = 1 + (second / 5);
    pace.observe(Instant{} + std::chrono::seconds(second), blocks_read / 8.0);
    EXPECT_EQ(pace.seconds_left(), second < 5 ? std::nullopt : std::optional(30.0));
  }
}

}  // namespace
}  // namespace dicecache::test
