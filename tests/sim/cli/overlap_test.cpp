#include <string>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

class Mshrs : public ProgramTest {};

TEST_F(Mshrs, FourTakeAThirdOfTheCyclesWhenAllReadsMiss) {
  for (const char* reads : {"--workload cycle:lines=100000 --policy mark",
                            "--workload cycle:lines=9 --sets 1 --policy lru"}) {
    const std::string line = std::string("run --length 2000 --memory-latency 100 ") + reads;
    const Json overlapping = first_result(line + " --mshrs 4");
    EXPECT_EQ(overlapping.at("hits"), 0);
    EXPECT_LE(3 * overlapping.at("cycles").get<int>(), first_result(line).at("cycles")) << reads;
  }
}

// Long enough for the scoreboard to forget settled words many times.
TEST_F(Mshrs, ChangeNoCountOfAHierarchy) {
  const std::string line =
      "run --workload zipf:lines=50000,writes=0.5 --length 20000 --warmup 999 --sets 4 --ways 2 "
      "--policy mark --classify --inner l1:sets=1:ways=2 --outer l3:sets=64 ";
  const auto counts = [&](const std::string& options) {
    Json result = first_result(line + options);
    for (const char* key : {"engine", "cycles", "amat"}) {
      result.erase(key);
    }
    return result;
  };
  EXPECT_EQ(counts("--mshrs 3"), counts(""));
  EXPECT_EQ(counts("--mshrs 8 --write through"), counts("--engine fast --mshrs 8 --write through"));
}

TEST_F(Mshrs, AreInTheJsonAndInASweepsKey) {
  const std::string line = " --workload cycle:lines=999 --length 200 --engine systemc --policy lru";
  EXPECT_EQ(json("run --mshrs 2" + line).at("options").at("mshrs"), 2);
  const int blocking = first_result("sweep -o out" + line).at("cycles");
  EXPECT_LT(first_result("sweep -o out --overwrite --mshrs 2" + line).at("cycles"), blocking);
}

TEST_F(Mshrs, RefuseWhatCannotBeBuilt) {
  const std::string line = " --workload cycle:lines=9 ";
  expect_refused("run" + line + "--mshrs 9", {"--mshrs", "8"});
  expect_refused("run" + line + "--mshrs 2 --queue-depth 12", {"power of two"});
  expect_refused("run" + line + "--write-slots 4", {"give mshrs too"});
  expect_refused("cosim" + line + "--reorder-percent 5", {"add --mshrs"});
  expect_refused("synth --policy mark --mshrs 2", {"--whole-controller"});
}

}  // namespace
}  // namespace dicecache::test
