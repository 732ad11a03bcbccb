// What `synth` and `sweep --synth` do when a tool is missing or fails.

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "sim/synth/synth_tools.hpp"
#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

constexpr const char* kSmallSynth = "synth --policy fifo --sets 2 --ways 2";

/// The program's PATH has only Yosys and the test's mocks. There is no cell library.
class MockedTools : public ProgramTest {
 protected:
  MockedTools() { mock("yosys", fmt::format("PATH='{}' exec yosys \"$@\"", std::getenv("PATH"))); }

  void mock(const std::string& tool, const std::string& script) const {
    std::filesystem::permissions(dir_.write("bin/" + tool, "#!/bin/sh\n" + script + "\n"),
                                 std::filesystem::perms::owner_all);
  }

  /// It logs as nextpnr 0.4 does.
  void mock_failing_nextpnr(int logic_cells, const std::string& error) const {
    mock("nextpnr-ice40", fmt::format(R"(
      printf 'Info: Device utilisation:\nInfo: \t         ICESTORM_LC: %5d/ 7680 %5d%%\n' {0} {1} >nextpnr.log
      echo 'ERROR: {2}' >>nextpnr.log
      echo 'ERROR: {2}' >&2
      exit 255)",
                                      logic_cells, logic_cells * 100 / 7680, error));
  }

  void mock_working_nextpnr(const std::string& version, double mhz) const {
    mock("nextpnr-ice40", fmt::format(R"(
      [ "$1" != --version ] || {{ echo {}; exit; }}
      echo '{{"fmax": {{"clk": {{"achieved": {}}}}}}}' >timing.json)",
                                      version, mhz));
  }

  Outcome run_mocked(const std::string& line) const {
    std::vector<std::string> command = {"env", "PATH=" + (dir_.path() / "bin").string(),
                                        "DICECACHE_OSU018=cells.lib", DICECACHE_PROGRAM};
    std::ranges::copy(words(line), std::back_inserter(command));
    return run_process(command, {.folder = dir_.path()});
  }

  Json mocked_result() const {
    const Outcome outcome = run_mocked(fmt::format("{} --json", kSmallSynth));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return Json::parse(outcome.out).at("results").at(0);
  }

  void expect_failure(const std::vector<std::string>& phrases) const {
    const Outcome outcome = run_mocked(kSmallSynth);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(outcome.out, "");
    for (const std::string& phrase : phrases) {
      EXPECT_THAT(outcome.err, HasSubstr(phrase));
    }
  }

  Outcome sweep() const {
    const Outcome outcome = run_mocked(
        "sweep --workload cycle:lines=3 --length 9 --policy fifo --sets 2 --ways 2 --synth --out "
        "s");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
  }

  Json swept_figures() const {
    sweep();
    const Json summary = Json::parse(dir_.read("s/results.json")).at("summaries").at(0);
    return summary.at("designs").at(0).at("synthesis");
  }
};

TEST_F(MockedTools, YosysIsNeeded) {
  std::filesystem::remove(dir_.path() / "bin/yosys");
  expect_failure({"package yosys"});
}

TEST_F(MockedTools, YosysAloneGivesTheAreaAndSaysWhatIsMissing) {
  const Json result = mocked_result();
  EXPECT_GT(result.at("luts").get<int>(), 0);
  EXPECT_GT(result.at("flip_flops").get<int>(), 0);
  EXPECT_EQ(result.at("block_rams"), 1);
  EXPECT_TRUE(result.at("fmax_mhz").is_null());
  EXPECT_TRUE(result.at("gate_equivalents").is_null());

  const std::string table = run_mocked(kSmallSynth).out;
  EXPECT_THAT(table, HasSubstr(" none | none |\n"));
  for (const std::string& text : {table, result.at("note").get<std::string>()}) {
    EXPECT_THAT(text, HasSubstr("nextpnr-ice40"));
    EXPECT_THAT(text, HasSubstr("DICECACHE_OSU018"));
    EXPECT_THAT(text, Not(HasSubstr(" fit")));
  }
}

TEST_F(MockedTools, AFailureOfYosysIsItsOwn) {
  mock("yosys", "echo 'ERROR: no such pass' >&2; exit 1");
  expect_failure({"yosys failed", "no such pass"});
  mock("yosys", "kill -KILL $$");
  expect_failure({"yosys failed", "signal 9"});
  mock("yosys", "");
  expect_failure({"yosys ended without writing"});
  mock("yosys", "echo {} >elaborated.json");
  expect_failure({"yosys wrote", "modules"});
}

TEST_F(MockedTools, AFailureToPlaceWithRoomToSpareIsNextpnrs) {
  for (const char* error : {"Unable to place cell u_store, no BELs remaining to implement cell "
                            "type $scopeinfo",
                            "Unable to find legal placement for all cells"}) {
    mock_failing_nextpnr(150, error);
    expect_failure({"nextpnr-ice40 failed", error});
  }
}

TEST_F(MockedTools, AnotherFailureInAFullDeviceIsNextpnrs) {
  mock_failing_nextpnr(7680, "timing analysis failed");
  expect_failure({"nextpnr-ice40 failed", "timing analysis failed"});
}

TEST_F(MockedTools, AReportWithoutAClockIsNextpnrsFailure) {
  mock("nextpnr-ice40", R"(echo '{"fmax": {}}' >timing.json)");
  expect_failure({"nextpnr-ice40 timed 0 clocks"});
}

TEST_F(MockedTools, WantOfRoomLeavesTheArea) {
  for (const auto& [cells, error] :
       {std::pair{7681, "Unable to place cell x, no BELs remaining"},
        std::pair{7400, "Unable to find legal placement for all cells"}}) {
    mock_failing_nextpnr(cells, error);
    const Json result = mocked_result();
    EXPECT_GT(result.at("luts").get<int>(), 0);
    EXPECT_TRUE(result.at("fmax_mhz").is_null());
    EXPECT_THAT(result.at("note").get<std::string>(),
                HasSubstr(fmt::format("takes {} logic cells", cells)));
  }
}

TEST_F(MockedTools, ASweepMeasuresAgainOnceAToolComesOrChanges) {
  EXPECT_TRUE(swept_figures().at("fmax_mhz").is_null());
  EXPECT_THAT(sweep().err, HasSubstr("no clock rate: nextpnr-ice40"));
  mock_working_nextpnr("1", 61.5);
  EXPECT_EQ(swept_figures().at("fmax_mhz"), 61.5);
  mock_working_nextpnr("1", 72.5);
  EXPECT_EQ(swept_figures().at("fmax_mhz"), 61.5);
  mock_working_nextpnr("2", 72.5);
  EXPECT_EQ(swept_figures().at("fmax_mhz"), 72.5);
}

TEST_F(MockedTools, ASweepKeepsFiguresWhoseToolIsGone) {
  mock_working_nextpnr("1", 61.5);
  const Json figures = swept_figures();
  EXPECT_EQ(figures.at("fmax_mhz"), 61.5);
  for (const char* tool : {"bin/nextpnr-ice40", "bin/yosys"}) {
    std::filesystem::remove(dir_.path() / tool);
    EXPECT_THAT(sweep().err, HasSubstr("kept the stored synthesis figures")) << tool;
    EXPECT_EQ(swept_figures(), figures) << tool;
  }
}

TEST_F(MockedTools, ASweepOfFormatOneMergesWithItsFiguresAndNoTool) {
  std::filesystem::remove(dir_.path() / "bin/yosys");
  std::filesystem::copy(DICECACHE_SOURCE_DIR "/tests/data/sweep-1-synth", dir_.path(),
                        std::filesystem::copy_options::recursive);
  const Json expected = Json::parse(dir_.read("expected.json")).at("summaries").at(0).at("designs");
  // Twice, since a merge rewrites the store.
  for (int turn = 0; turn < 2; ++turn) {
    const Outcome outcome = run_mocked("sweep grid.yaml --out out --merge --json");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    const Json designs = Json::parse(outcome.out).at("summaries").at(0).at("designs");
    ASSERT_EQ(designs.size(), 2U);
    for (std::size_t index = 0; index < designs.size(); ++index) {
      EXPECT_EQ(designs[index].at("synthesis"), expected.at(index).at("synthesis"));
    }
  }
}

TEST_F(MockedTools, ASweepCountsGatesOnceTheLibraryComes) {
  const SynthTools real;
  if (!real.liberty) {
    GTEST_SKIP() << "needs the osu018 library; set DICECACHE_OSU018";
  }
  EXPECT_TRUE(swept_figures().at("gate_equivalents").is_null());
  std::filesystem::create_symlink(*real.liberty, dir_.path() / "cells.lib");
  EXPECT_GT(swept_figures().at("gate_equivalents").get<int>(), 0);
}

}  // namespace
}  // namespace dicecache::test
