#include "tests/sim/sweep/sweep_fixture.hpp"

namespace dicecache::test {
namespace {

class SweepLevels : public SweepTest {
 protected:
  void SetUp() override {
    output("convert --workload zipf:lines=900,writes=0.3 --length 3000 -o t.din");
  }
};

TEST_F(SweepLevels, EachRowIsWhatRunGives) {
  const std::string levels =
      " --trace t.din --warmup 99 --inner l1:size=1KiB:policy=random --outer l3:sets=12 ";
  // So many seeds take several readings.
  const Json rows =
      json("sweep -o out --size 3KiB --ways 4,full --line 32,64 --policy mark,opt --seeds 150" +
           levels)
          .at("results");
  ASSERT_EQ(rows.size(), 1200);
  for (std::size_t index = 7; index < rows.size(); index += 131) {
    const Json& row = rows[index];
    const Json alone = first_result("run --engine fast --sets " + row.at("sets").dump() +
                                    " --ways " + row.at("ways").dump() + " --line " +
                                    row.at("line").dump() + " --seed " + row.at("seed").dump() +
                                    " --policy " + row.at("policy").get<std::string>() + levels);
    for (const char* key : {"levels", "misses", "mean_access_time", "memory_write_bytes"}) {
      EXPECT_EQ(row.at(key), alone.at(key)) << index;
    }
  }
  EXPECT_THAT(dir_.read("out/results.csv"),
              testing::AllOf(HasSubstr(",l1.accesses,"), HasSubstr(",l3.writebacks,")));
}

TEST_F(SweepLevels, OtherLevelsAreOtherRuns) {
  const auto simulated = [&](const std::string& options) {
    return json("sweep -o out --overwrite --shard 1/1 --trace t.din --policy lru " + options)
        .at("simulated");
  };
  for (const char* options :
       {"", "--inner a:sets=1", "--inner a:sets=2", "--outer a:sets=2",
        "--outer a:sets=2 --inclusive", "--outer a:sets=2 --miss-order writeback-first"}) {
    EXPECT_EQ(simulated(options), 1) << options;
  }
  EXPECT_EQ(simulated("--inner a:sets=1"), 0);
}

TEST_F(SweepLevels, InclusionLeavesNoOptAndNoGuarantee) {
  const Json designs = json("sweep -o out --trace t.din --inner a:sets=1 --inclusive")
                           .at("summaries")
                           .at(0)
                           .at("designs");
  EXPECT_EQ(designs.size(), 6);
  for (const Json& design : designs) {
    EXPECT_EQ(design.at("worst_case").at("source"), "unknown");
  }
}

TEST_F(SweepLevels, WideMarkHasItsBoundRoundedUp) {
  // 2 H_128 - 1 = 9.8663.
  const Json design = json("sweep -o out --trace t.din --sets 1 --ways 128 --policy mark")
                          .at("summaries")
                          .at(0)
                          .at("designs")
                          .at(0);
  EXPECT_EQ(design.at("worst_case").at("ratio"), "987/100");
  EXPECT_EQ(design.at("worst_case").at("exact"), false);
}

TEST_F(SweepLevels, AFolderFromWhenSetsWerePowersOfTwoStillOpens) {
  const std::string command = "sweep -o out --trace t.din --policy lru --size 3KiB --ways ";
  output(command + "3");
  EXPECT_EQ(json(command + "3,4 --merge").at("results").size(), 1);
  EXPECT_EQ(json(command + "3,4 --overwrite").at("results").size(), 2);
}

}  // namespace
}  // namespace dicecache::test
