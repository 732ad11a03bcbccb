#include "tests/support/known_hierarchies.hpp"

namespace dicecache::test {
namespace {

/// Lines A, B and C, of which the first level holds one and the second two.
constexpr const char* kSixReferences =
    "w 0xa00 4\nr 0xb00 4\nr 0xb04 4\nr 0xa00 4\nr 0xc00 4\nr 0xb00 4\n";
const std::string kTwoLevels =
    " --trace six --line 16 --inner l1:sets=1:ways=1:latency=2 --sets 1 --ways 2 ";
const std::string kLevelsRun =
    "run --engine fast --workload zipf:lines=5000,writes=0.3 --length 5000 ";

class LevelOptions : public ProgramTest {
 protected:
  LevelOptions() { dir_.write("six", kSixReferences); }
};

TEST_F(LevelOptions, GiveTheKnownCounts) {
  if (public_traces().empty()) {
    GTEST_SKIP() << kNoPublicTraces;
  }
  for (const KnownHierarchy& known : known_hierarchies()) {
    for (const char* start : {"run --engine fast", "run --engine systemc --memory-latency 2"}) {
      EXPECT_EQ(KnownHierarchy::rows_of(first_result(known.command(start))), known.levels)
          << known.command(start);
    }
  }
}

// The second level gets A, B, a write of A, A, C and B. C evicts B, and B the dirty A.
TEST_F(LevelOptions, FiguresFollowFromTheCounts) {
  const std::string command = "run --policy lru --latency 10 --memory-latency 100" + kTwoLevels;
  const Json result = first_result(command);
  EXPECT_EQ(KnownHierarchy::rows_of(result),
            (std::vector<KnownHierarchy::Row>{{6, 4, 1, 1}, {6, 4, 0, 1}}));
  EXPECT_EQ(result.at("levels").at(1).at("name"), "studied");
  EXPECT_EQ(result.at("memory_read_bytes"), 4 * 16);
  EXPECT_EQ(result.at("memory_write_bytes"), 16);
  EXPECT_DOUBLE_EQ(result.at("mean_access_time"), (6 * 2 + 5 * 10 + 4 * 100) / 6.0);
  EXPECT_THAT(output(command),
              testing::ContainsRegex(
                  "any +l1 +6 +5 +83.33% +83.33% +1\nlru +studied +6 +4 .*lru +64 +16 +77.00"));
  EXPECT_FALSE(first_result("run --trace six").contains("levels"));
}

// The write-back of A misses in the second level, whose refill then hits in the third.
TEST_F(LevelOptions, NothingWaitsForARefillThatAWriteBackCauses) {
  const Json result = first_result(
      "run --trace six --length 2 --policy lru --inner l1:sets=1:ways=1:line=16 --sets 1 --ways 1 "
      "--latency 10 --outer l3:sets=1:latency=100 --memory-latency 1000");
  EXPECT_EQ(result.at("levels").at(2).at("accesses"), 3);
  EXPECT_EQ(result.at("mean_access_time"), 1111);
}

TEST_F(LevelOptions, WithInclusionTheEvictingLevelWritesAnInnerCopyBack) {
  for (const std::string ways : {"1", "2"}) {
    const Json result = first_result(
        "run --trace six --length 2 --engine fast --policy lru --inclusive --events log --sets 1 "
        "--ways 1 --inner a:sets=1:ways=" +
        ways);
    EXPECT_EQ(KnownHierarchy::rows_of(result),
              (std::vector<KnownHierarchy::Row>{{2, 1, 1, 0}, {2, 2, 0, 1}}));
    EXPECT_THAT(dir_.read("log"), testing::EndsWith(",0xa00,0,0x0,1\n"));
  }
}

TEST_F(LevelOptions, ALevelThatNothingReachesHasZerosAndNoNaN) {
  const std::string options = " --workload cycle:lines=2 --length 50 --warmup 10 --inner l1:sets=4";
  EXPECT_EQ(first_result("run" + options).at("miss_rate"), 0);
  EXPECT_EQ(first_result("expect" + options).at("miss_rate"), 0);
  const std::string summary = output("sweep --seeds 2 -o out" + options);
  EXPECT_THAT(output("run --seeds 2" + options) + summary + dir_.read("out/results.csv"),
              Not(testing::ContainsRegex("nan|[^a-z]inf")));
}

TEST_F(LevelOptions, ConvertKeepsWriteBacksAndProgramCounters) {
  dir_.write("code", "i 0x400 4\nw 0xa00 4\ni 0x404 4\nr 0xb00 4\n");
  output(
      "convert --trace code --line 16 --inner i:sets=1:refs=instr --inner "
      "d:sets=1:ways=1:refs=data -o past.csv");
  EXPECT_EQ(dir_.read("past.csv"),
            "op,address,size,pc\nfetch,0x400,16,0x400\nread,0xa00,16,0x400\nread,0xb00,16,"
            "0x404\nwrite,0xa00,16,0x0\n");
  // Its fetches are refills, and would give a wrong MPKI.
  EXPECT_FALSE(first_result("run --trace past.csv").contains("instructions"));
  dir_.write("short.csv", "op,address,size,pc\nfetch,0x400,8,0x404\n");
  EXPECT_FALSE(first_result("run --trace short.csv").contains("instructions"));
}

TEST_F(LevelOptions, EventsTellOfDirtyVictimsOnEveryEngine) {
  const std::string command = "run --policy lru,opt --events log" + kTwoLevels + "--engine ";
  for (const std::string engine : {"fast", "systemc"}) {
    output(command + engine);
    EXPECT_THAT(dir_.read("log"),
                testing::AllOf(HasSubstr(",victim_dirty\n"),
                               HasSubstr("lru,1,4,read,0xc00,0,0,1,0xb00,0,0x0,0\n"),
                               HasSubstr("lru,1,5,read,0xb00,0,0,0,0xa00,0,0x0,1\n"),
                               HasSubstr("opt,1,4,read,0xc00,0,0,0,0xa00,0,0x0,1\n")));
  }
}

// After A, B and A, Mark evicts B for C with chance 1/2.
TEST_F(LevelOptions, ExpectTakesInnerLevels) {
  EXPECT_EQ(first_result("expect --policy mark" + kTwoLevels).at("expected_misses"), "7/2");
  EXPECT_EQ(first_result("expect --policy mark --warmup 4" + kTwoLevels).at("expected_misses"),
            "3/2");
  dir_.write("c.yaml", "inclusive: true\n");
  expect_refused("expect c.yaml" + kTwoLevels, {"inclusion"});
}

TEST_F(LevelOptions, AConfigHasStringsOrMaps) {
  dir_.write("c.yaml",
             "inner:\n  - {policy: 'ai:i=1', name: L1, size: 4 KiB, write_allocate: no}\n"
             "outer: [l3:size=96KiB:ways=full:policy=mark]\nmiss_order: writeback-first\n");
  const Json typed = json(kLevelsRun +
                          "--inner L1:size=4k,write-allocate=false,policy=ai:i=1 --miss-order "
                          "writeback-first --outer l3:size=96k:ways=full:policy=mark");
  EXPECT_EQ(json(kLevelsRun + "c.yaml").at("results"), typed.at("results"));
  EXPECT_EQ(typed.at("results").at(0).at("levels").at(2).at("ways"), 1536);
  EXPECT_EQ(first_result(kLevelsRun + "c.yaml --outer none").at("levels").size(), 2);
}

TEST_F(LevelOptions, NonsenseIsRefusedWithItsCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"--inner d:sets=4:refs=data", "half of a split level"},
      {"--inner d:sets=4:refs=data --outer i:sets=4:refs=instr", "half of a split level"},
      {"--inner a:sets=4 --outer A:sets=8", "given twice"},
      {"--inner studied:sets=4", "cache under study"},
      {"--inner a:sets=1 --inner b:sets=1 --outer c:sets=1 --outer d:sets=1 --outer e:sets=1",
       "the limit is 5"},
      {"--inner size=4KiB", "starts with its name"},
      {"--inner a:ways=2", "needs size or sets"},
      {"--inner a:sise=4KiB", "did you mean 'size'"},
      {"--inner a:size=1000", "whole number"},
      {"--inner a:policy=lru:sets=4", "put sets before it"},
      {"--inner a:sets=4:policy=opt", "only the cache under study"},
      {"--inner a:sets=1:ways=99:policy=plru", "except on the fast engine for"},
      {"--inclusive --inner a:sets=4 --policy opt", "no opt"},
      {"--inclusive --inner a:sets=4 --classify", "neither compulsory"},
      {"--inclusive --inner a:sets=4:line=128", "shorter"},
      {"--ways full --policy equitable", "lru"}};
  for (const auto& [options, cause] : cases) {
    expect_refused(kLevelsRun + options, {cause});
  }
  for (const std::string options :
       {"--inclusive --inner a:sets=4", "--size 20MiB --ways 16", "--sets 3", "--ways full"}) {
    expect_refused("run --trace six " + options, {"--engine fast"});
  }
  expect_refused("cosim --trace six --inner a:sets=4 --reset-period 9", {"resets"});
  EXPECT_EQ(first_result(kLevelsRun + "--refs data --inner d:sets=4:refs=data").at("levels").size(),
            2);
}

}  // namespace
}  // namespace dicecache::test
