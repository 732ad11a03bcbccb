#include <algorithm>
#include <array>
#include <cstdint>

#include "tests/support/program_fixture.hpp"
#include "tests/support/public_traces.hpp"

namespace dicecache::test {
namespace {

/// Compulsory, capacity, conflict.
using Classes = std::array<std::uint64_t, 3>;

Classes classes_in(const Json& result) {
  return {result.at("compulsory"), result.at("capacity"), result.at("conflict")};
}

class Classify : public ProgramTest, public testing::WithParamInterface<std::string> {
 protected:
  static std::string classify(const std::string& more) {
    return "run --classify --engine " + GetParam() + " " + more;
  }

  /// In two sets of one way, where 0 and 20 share a set, as do 10 and 30. Records end in '/'.
  Classes classes_of(std::string records, const std::string& options = "--policy lru") {
    std::ranges::replace(records, '/', '\n');
    dir_.write("t", records);
    return classes_in(
        first_result(classify("--trace t --format xdin --sets 2 --ways 1 --line 16 " + options)));
  }
};

INSTANTIATE_TEST_SUITE_P(Run, Classify, testing::Values("systemc", "fast"),
                         [](const auto& engine) { return engine.param; });

TEST_P(Classify, GivesTheClassesInDinerosTestSuite) {
  if (public_traces().empty()) {
    GTEST_SKIP() << kNoPublicTraces;
  }
  std::filesystem::create_symlink(std::filesystem::absolute(public_traces() / "mm.xdin.xz"),
                                  dir_.path() / "mm");
  const Json result =
      first_result(classify("--trace mm --sets 128 --ways 4 --line 16 --policy lru"));
  EXPECT_EQ(classes_in(result), (Classes{1795, 17539, 914}));
}

TEST_P(Classify, TellsAFirstUseFromTooFewWaysAndTooFewLines) {
  for (const std::string policy : {"--policy lru", "--policy random", "--policy opt"}) {
    EXPECT_EQ(classes_of("r 0 1/r 20 1/r 0 1/r 20 1/", policy), (Classes{2, 0, 2}));
    EXPECT_EQ(classes_of("r 0 1/r 20 1/r 40 1/r 0 1/", policy), (Classes{3, 1, 0}));
    // The shadow loses line 0, but the cache hits it.
    EXPECT_EQ(classes_of("r 0 1/r 10 1/r 30 1/r 0 1/", policy), (Classes{3, 0, 0}));
    // One reference is three accesses.
    EXPECT_EQ(classes_of("r f 12/r 0 1/", policy), (Classes{3, 1, 0}));
  }
}

TEST_P(Classify, TheShadowIsFifoOnlyForFifo) {
  const std::string records = "r 0 1/r 10 1/r 0 1/r 20 1/r 0 1/";
  EXPECT_EQ(classes_of(records), (Classes{3, 0, 1}));
  EXPECT_EQ(classes_of(records, "--policy random"), (Classes{3, 0, 1}));
  EXPECT_EQ(classes_of(records, "--policy fifo"), (Classes{3, 1, 0}));
}

TEST_P(Classify, AWriteThatDoesNotAllocateStaysOutOfTheShadow) {
  const std::string records = "w 0 1/r 20 1/r 0 1/";
  EXPECT_EQ(classes_of(records), (Classes{2, 0, 1}));
  EXPECT_EQ(classes_of(records, "--policy lru --no-write-allocate"), (Classes{2, 1, 0}));
  EXPECT_EQ(classes_of(records, "--policy opt --no-write-allocate"), (Classes{2, 0, 1}));
}

TEST_P(Classify, InvalidationsActInOrderAndAsInDinero) {
  for (const std::string policy : {"--policy lru", "--policy opt"}) {
    EXPECT_EQ(classes_of("r 0 1/v 0 0/r 0 1/", policy), (Classes{2, 0, 0}));
    EXPECT_EQ(classes_of("r 0 1/v 0 1/r 0 1/", policy), (Classes{1, 1, 0}));
    // Line 40 takes the place that line 20 left in the shadow.
    EXPECT_EQ(classes_of("r 0 1/r 20 1/v 20 1/r 40 1/r 0 1/", policy), (Classes{3, 0, 1}));
    EXPECT_EQ(classes_of("w 0 1/r 20 1/c 0 0/c 0 1/r 0 1/", policy), (Classes{2, 0, 1}));
  }
}

TEST_P(Classify, TheWarmupFillsTheShadowAndIsNotCounted) {
  const std::string records = "r 0 1/r 20 1/r 0 1/r 40 1/r 20 1/";
  EXPECT_EQ(classes_of(records, "--policy lru --warmup 2"), (Classes{1, 1, 1}));
  EXPECT_EQ(classes_of(records, "--policy opt --warmup 2"), (Classes{1, 1, 1}));
}

TEST_P(Classify, ChangesNoOtherResultNorTheEvents) {
  const std::string options =
      "--workload traffic --length 2000 --sets 4 --ways 4 --policy mark,fwf,opt --seeds 2 "
      "--warmup 100 --events ";
  const Json plain = json("run --engine " + GetParam() + " " + options + "plain.csv");
  Json classified = json(classify(options + "classified.csv"));
  for (Json& result : classified.at("results")) {
    const Classes classes = classes_in(result);
    EXPECT_EQ(classes[0] + classes[1] + classes[2], result.at("misses"));
    for (const char* key : {"compulsory", "capacity", "conflict"}) {
      result.erase(key);
    }
  }
  EXPECT_EQ(classified, plain);
  EXPECT_EQ(dir_.read("classified.csv"), dir_.read("plain.csv"));
}

using ClassifyOption = ProgramTest;

TEST_F(ClassifyOption, IsAConfigKeyAndAddsColumns) {
  dir_.write("c.yaml", "workload: cycle:lines=5\nlength: 12\nsets: 1\nways: 4\npolicy: lru\n");
  EXPECT_THAT(output("run c.yaml"), Not(HasSubstr("compulsory")));
  dir_.write("c.yaml", dir_.read("c.yaml") + "classify: true\n");
  const std::string table = output("run c.yaml --seeds 2");
  EXPECT_THAT(table, testing::ContainsRegex("compulsory +capacity +conflict"));
  EXPECT_THAT(table, testing::ContainsRegex("\nlru +5 +7 +0\n"));
}

TEST_F(ClassifyOption, IsRefusedWithResetsAndBusErrors) {
  for (const std::string option : {"--reset-period", "--error-percent"}) {
    expect_refused("cosim --workload traffic --classify " + option + " 9", {"--classify", option});
  }
}

}  // namespace
}  // namespace dicecache::test
