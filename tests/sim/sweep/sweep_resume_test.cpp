#include <sys/stat.h>

#include <csignal>

#include "tests/sim/sweep/sweep_fixture.hpp"

namespace dicecache::test {
namespace {

/// 2 inputs on 4 caches, each with 2 policies that run once and 2 that run for 3 seeds.
class SweepResume : public SweepTest {
 protected:
  void SetUp() override {
    output("convert --workload zipf:lines=60 --length 1000 -o t.din");
    configure(
        "trace: t.din\nworkload: uniform:lines=3k\nlength: 3000\nsets: [1, 2]\nways: [2, 4]\n"
        "policies: [lru, random, mark, opt]\nseeds: 3\n");
    output(sweep("whole", "--threads 1"));
  }

  /// How many simulations the folder lacked.
  int simulated(const std::string& folder, const std::string& more = "") const {
    return json(sweep(folder, "--shard 1/1 " + more)).at("simulated");
  }
};

TEST_F(SweepResume, ThreadsAndShardsChangeNoByte) {
  output(sweep("threads", "--threads 2"));
  expect_same_files("whole", "threads");

  int total = 0;
  for (const std::string shard : {"5/5", "1/5", "3/5"}) {
    total += json(sweep("shards", "--shard " + shard)).at("simulated").get<int>();
  }
  const Outcome early = run(sweep("shards", "--merge"));
  EXPECT_EQ(early.status, 2);
  EXPECT_THAT(early.err, testing::AllOf(HasSubstr("shard 2/5 is missing"),
                                        HasSubstr("shard 4/5 is missing"), Not(HasSubstr("3/5"))));
  EXPECT_FALSE(exists("shards/results.csv"));
  for (const std::string shard : {"2/5", "4/5"}) {
    total += json(sweep("shards", "--shard " + shard)).at("simulated").get<int>();
  }
  EXPECT_EQ(total, 64);
  output(sweep("shards", "--merge"));
  expect_same_files("whole", "shards");
}

TEST_F(SweepResume, AKilledSweepGoesOnWhereItWas) {
  for (const int signal : {SIGKILL, SIGTERM}) {
    const std::string out = "out" + std::to_string(signal);
    dir_.write(out + "/sweep.json", dir_.read("whole/sweep.json"));
    // Nothing reads this pipe, so however fast the sweep is, it cannot end before the signal.
    const std::filesystem::path pipe = dir_.path() / out / "results.json";
    ASSERT_EQ(mkfifo(pipe.c_str(), S_IRWXU), 0);
    const Outcome killed = run_in_shell("\"$@\" & until grep -qrs hits " + out +
                                            "/store || ! kill -0 $!; do sleep 0.002; done; kill -" +
                                            std::to_string(signal) + " $!; wait $!",
                                        sweep(out));
    EXPECT_EQ(killed.status, 128 + signal) << killed.err;
    EXPECT_FALSE(exists(out + "/results.csv"));
    std::filesystem::remove(pipe);
    EXPECT_LT(simulated(out), 64);
    output(sweep(out));
    expect_same_files("whole", out);
  }
}

TEST_F(SweepResume, AFailedWriteLosesNothingAndLeavesNoPartialFile) {
  // In KiB: the first stops the store, and the second the page, when all has been simulated.
  for (const std::string limit : {"4", "64"}) {
    const Outcome full = run_in_shell("ulimit -f " + limit + "; exec \"$@\"", sweep(limit));
    EXPECT_EQ(full.status, 3) << full.err;
    for (const char* file : {"/results.csv", "/results.json", "/report.html"}) {
      EXPECT_FALSE(exists(limit + file)) << file;
    }
    EXPECT_LT(simulated(limit), limit == "4" ? 64 : 1);
    output(sweep(limit));
    expect_same_files("whole", limit);
  }
}

TEST_F(SweepResume, OnlyTornAndDamagedResultsAreSimulatedAgain) {
  std::string store = dir_.read("whole/store/all.txt");
  store.insert(store.find("\"hits\":") + 7, "1");
  store.resize(store.size() - 5);
  dir_.write("out/store/all.txt", store);
  dir_.write("out/store/1-of-1-0000000000000000.txt", std::string(100, '\0'));
  dir_.write("out/store/notes.txt", "mine");
  dir_.write("out/sweep.json", dir_.read("whole/sweep.json"));
  EXPECT_EQ(simulated("out"), 2);
  output(sweep("out"));
  expect_same_files("whole", "out");
  EXPECT_EQ(dir_.read("out/store/notes.txt"), "mine");
}

TEST_F(SweepResume, ATraceIsKnownByItsContent) {
  const std::filesystem::path trace = dir_.path() / "t.din";
  std::string text = dir_.read("t.din");
  dir_.write("t.din", text);
  EXPECT_EQ(simulated("whole"), 0);

  const auto written = last_write_time(trace);
  text[0] = text[0] == '0' ? '1' : '0';
  dir_.write("t.din", text);
  last_write_time(trace, written);
  EXPECT_EQ(simulated("whole"), 32);
  output(sweep("whole"));
  output(sweep("fresh"));
  expect_same_files("fresh", "whole");
}

TEST_F(SweepResume, AnotherSweepNeedsOverwriteAndReusesOnlyEqualRuns) {
  const std::string before = dir_.read("whole/results.csv");
  expect_refused(sweep("whole", "--warmup 1"), {"another sweep", "--overwrite"});
  EXPECT_EQ(dir_.read("whole/results.csv"), before);
  dir_.write("mine/results.csv", "mine");
  expect_refused(sweep("mine"), {"results.csv", "--overwrite"});
  EXPECT_EQ(dir_.read("mine/results.csv"), "mine");

  const std::vector<std::pair<std::string, int>> changes = {{"--warmup 1", 64},
                                                            {"--write through", 64},
                                                            {"--no-write-allocate", 64},
                                                            {"--line 32", 64},
                                                            {"--refs data", 64},
                                                            {"--classify", 64},
                                                            {"--miss-cost 0-0xff=3", 64},
                                                            {"--length 100", 32},
                                                            {"--skip 100", 32},
                                                            {"--rng lfsr:bits=16", 48},
                                                            {"--seed 2", 16},
                                                            {"--ways 4", 0}};
  for (const auto& [change, count] : changes) {
    EXPECT_EQ(simulated("whole", "--overwrite " + change), count) << change;
  }
}

TEST_F(SweepResume, NoRunIsReusedForAnotherPartOfATrace) {
  configure("trace: t.din\npolicy: lru\n");
  for (const std::string part :
       {"", "--length 5", "--length 6", "--skip 5", "--skip 5 --length 5"}) {
    EXPECT_EQ(simulated("parts", "--overwrite " + part), 1) << part;
    EXPECT_EQ(simulated("parts", part), 0) << part;
  }
}

class StoredSweep : public SweepTest {
 protected:
  void SetUp() override {
    std::filesystem::copy(DICECACHE_SOURCE_DIR "/tests/data/sweep-1", dir_.path(),
                          std::filesystem::copy_options::recursive);
  }
};

TEST_F(StoredSweep, OfFormatOneStillMerges) {
  output(sweep("out", "--merge"));
  EXPECT_EQ(dir_.read("out/results.csv"), dir_.read("expected.csv"));
}

TEST_F(StoredSweep, OfAnotherSimulatorIsNotReused) {
  EXPECT_EQ(json(sweep("out", "--shard 1/1")).at("reused"), 0);
}

TEST_F(StoredSweep, OfALaterFormatIsRefusedAndKept) {
  dir_.write("out/store/all.txt", "dicecache-store 99 whatever\n");
  expect_refused(sweep("out"), {"format 99"});
  EXPECT_EQ(dir_.read("out/store/all.txt"), "dicecache-store 99 whatever\n");
}

}  // namespace
}  // namespace dicecache::test
