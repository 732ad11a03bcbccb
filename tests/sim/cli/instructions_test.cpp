// Instructions, program counters, and the part of a trace that --skip and --length leave.
#include <algorithm>
#include <sstream>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

/// Four instructions in one line of code. Each data line is new, and the store spans two.
class ShortProgram : public ProgramTest {
 protected:
  ShortProgram() {
    dir_.write("t", "r 1000 4\ni 400 4\nr 2000 4\ni 404 4\ni 408 4\nw 303e 4\ni 40c 4\nr 4000 4\n");
  }

  static std::string lru(const std::string& more) { return "run --trace t --policy lru " + more; }

  void expect_counts(const std::string& more, int misses, int instructions) const {
    const Json result = first_result(lru(more));
    EXPECT_EQ(result.at("misses"), misses) << more;
    EXPECT_EQ(result.at("instructions"), instructions) << more;
    EXPECT_DOUBLE_EQ(result.at("mpki").get<double>(), 1000.0 * misses / instructions) << more;
  }

  std::string pc_column(const std::string& file) const {
    std::istringstream rows(dir_.read(file));
    std::string column;
    for (std::string row; std::getline(rows, row);) {
      row.erase(row.rfind(','));
      column += row.substr(row.rfind(',') + 1) + " ";
    }
    return column;
  }
};

TEST_F(ShortProgram, InstructionsAreThoseOfTheCountedPart) {
  expect_counts("", 6, 4);
  expect_counts("--engine fast --refs data", 5, 4);
  expect_counts("--refs instr", 1, 4);
  expect_counts("--warmup 3", 3, 3);
  expect_counts("--refs data --warmup 2", 3, 3);
  expect_counts("--length 4", 3, 2);
  expect_counts("--skip 3", 4, 3);
  expect_counts("--refs data --skip 1 --warmup 1 --length 2", 2, 2);
}

TEST_F(ShortProgram, WithoutInstructionsThereIsNoMpki) {
  for (const std::string& line :
       {lru("--length 1"), std::string("run --workload traffic --length 50 --policy lru")}) {
    EXPECT_FALSE(first_result(line).contains("instructions")) << line;
    EXPECT_FALSE(first_result(line).contains("mpki")) << line;
    EXPECT_THAT(output(line), Not(HasSubstr("MPKI")));
  }
}

TEST_F(ShortProgram, ExpectGivesTheMpkiOfItsMean) {
  const std::string line = "expect --trace t --policy mark --skip 1 --warmup 2 --length 6";
  EXPECT_EQ(first_result(line).at("instructions"), 3);
  EXPECT_DOUBLE_EQ(first_result(line).at("mpki").get<double>(), 2000.0 / 3);
  EXPECT_THAT(output(line),
              testing::AllOf(HasSubstr("666.667"), HasSubstr("skipping 1 reference")));
}

TEST_F(ShortProgram, TheTableAndTheJsonShowTheCut) {
  std::string table = output(lru("--skip 3 --length 4"));
  std::ranges::replace(table, '\n', ' ');
  for (const char* text : {"skipping 3", "at most 4", "in 3 instructions", "MPKI", " 1000.00 "}) {
    EXPECT_THAT(table, HasSubstr(text));
  }
  EXPECT_EQ(json(lru("--skip 3 --length 4")).at("source"), Json::parse(R"({"trace": "t",
      "format": "xdin", "refs": "all", "references": 4, "warmup": 0, "skip": 3, "length": 4})"));
  EXPECT_FALSE(json(lru("--skip 0")).at("source").contains("skip"));
}

TEST_F(ShortProgram, TheMpkiLeavesATableThatHasNoRoomForIt) {
  std::string trace;
  for (int line = 0; line < 1500; ++line) {
    trace += "i " + std::to_string(line % 9) + "00 4\n";
  }
  dir_.write("t", trace);
  const std::string table = output(
      "run --trace t --sets 1 --ways 4 --seeds 2 --miss-cost 0-0xffffff=1000000 "
      "--policy random,lru,opt");
  EXPECT_THAT(table, testing::ContainsRegex("policy +MPKI\n"));
  std::istringstream lines(table);
  for (std::string line; std::getline(lines, line);) {
    EXPECT_LE(line.size(), 100U) << table;
  }
}

TEST_F(ShortProgram, EventsShowTheProgramCounter) {
  for (const std::string engine : {"--policy lru --engine fast", "--policy lru", "--policy opt"}) {
    output("run --trace t --refs data --events e.csv " + engine);
    EXPECT_EQ(pc_column("e.csv"), "pc 0x0 0x400 0x408 0x408 0x40c ") << engine;
  }
  output("run --workload cycle:lines=2 --length 2 --policy lru --events e.csv");
  EXPECT_EQ(pc_column("e.csv"), "pc 0x0 0x0 ");
}

TEST_F(ShortProgram, ConvertTakesTheSamePart) {
  EXPECT_EQ(output("convert --trace t --refs data --skip 1 --length 2 --to xdin -o -"),
            "r 2000 4\nw 303e 4\n");
}

TEST_F(ShortProgram, SkippingNeedsATraceThatIsLongEnough) {
  expect_refused(lru("--skip 8"), {"--skip is 8", "only 8"});
  expect_refused("run --workload cycle:lines=3 --skip 1", {"--skip", "--warmup"});
  expect_refused("convert --workload cycle:lines=3 --skip 1 -o t.din", {"--skip"});
}

TEST_F(ShortProgram, ATypedTraceKeepsOnlyTheLengthOfTheConfigsOwnTrace) {
  const auto references = [&](const std::string& yaml, const std::string& options) {
    dir_.write("c.yaml", yaml + "policy: lru\nlength: 3\n");
    return json("run c.yaml " + options).at("source").at("references");
  };
  EXPECT_EQ(references("trace: t\nskip: 6\n", ""), 2);
  EXPECT_EQ(references("trace: absent\n", "--trace t"), 3);
  EXPECT_EQ(references("trace: absent\n", "--trace t --length 5"), 5);
  EXPECT_EQ(references("trace: t\nskip: 6\n", "--workload cycle:lines=2"), 3);
  EXPECT_EQ(references("workload: cycle:lines=2\n", "--trace t"), 8);
  EXPECT_EQ(run("run c.yaml --trace t").err, "");
  EXPECT_EQ(references("", "--trace t"), 8);
  EXPECT_THAT(run("run c.yaml --trace t").err, HasSubstr("length: left out"));
}

}  // namespace
}  // namespace dicecache::test
