#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

class Advice : public ProgramTest {
 protected:
  Advice() {
    for (const char* name : {"a.din", "b.din", "c.din"}) {
      dir_.write(name, "0 0\n");
    }
  }

  void expect_refused_without(const std::string& line, const std::string& phrase) const {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, Not(HasSubstr(phrase))) << line;
  }
};

TEST_F(Advice, RunPointsToSweepForWhatSweepTakes) {
  for (const std::string options :
       {"--trace a.din --size 8KiB,16KiB", "--trace a.din --sets 4..16",
        "--trace a.din --ways 2..4", "--trace a.din --ways 2 --ways 4",
        "--trace a.din --line 32,64", "--trace a.din --rng xoshiro,lfsr",
        "--trace a.din --rng lfsr:bits=8|16", "--trace a.din --policy lru,ai:i=0..2",
        "--trace a.din --policy equitable:bookmarks=0|2",
        "--trace a.din --policy equitable:bookmarks=2k", "--workload cycle:lines=k+1",
        "--workload cycle:lines=3,uniform:lines=4", "--trace a.din --trace b.din", "--trace ."}) {
    expect_refused("run " + options, {"run takes one value here", "use dicecache sweep, as in --"});
    output("sweep --dry-run " + options);
  }
}

TEST_F(Advice, ListsInOtherFormsAreShownTheFormOfSweep) {
  for (const std::string traces : {"a.din,b.din", "a.din b.din", "a.din b.din c.din"}) {
    expect_refused("run --trace " + traces, {"dicecache sweep", "--trace a.din --trace b.din"});
  }
  expect_refused("run --trace a.din --ways 2-8", {"dicecache sweep", "--ways 2..8"});
  expect_refused("run --trace a.din --policy equitable:bookmarks=0,2", {"bookmarks=0|2"});
}

TEST_F(Advice, AConfigPointsToSweepToo) {
  for (const std::string config :
       {"ways: [2, 4]\ntrace: a.din", "size: 4KiB..16KiB\ntrace: a.din", "trace: [a.din, b.din]",
        "trace: .", "policy: [lru, 'ai:i=0..2']\ntrace: a.din", "workload: cycle:lines=2k"}) {
    dir_.write("c.yaml", config);
    expect_refused("run c.yaml", {"c.yaml: line 1", "use dicecache sweep"});
  }
}

TEST_F(Advice, OtherCommandsNameTheSweepThatDoesTheirJob) {
  expect_refused("synth --ways 2,4", {"synth takes one", "sweep --synth"});
  expect_refused("cosim --trace a.din --ways 2,4", {"cosim takes one", "sweep --engine rtl"});
  expect_refused("expect --trace a.din --policy ai:i=0..2", {"expect takes one", "sweep --seeds"});
  expect_refused("ratio --policy mark --ways 2..4", {"ratio takes one", "dicecache sweep"});
  expect_refused("ratio --policy ai:i=0..1 --ways 2", {"ratio takes one", "dicecache sweep"});
}

TEST_F(Advice, SweepIsNotNamedWhereItWouldNotHelp) {
  for (const char* line :
       {"run --trace a.din --ways many", "run --trace a.din --ways -1",
        "run --trace a.din --warmup 1,2", "run --trace a.din --seed 1 --seed 2",
        "run --trace a.din --policy equitable:bookmarks=99", "run --trace a.din --policy k2",
        "run --workload zipf:lines=0,alpha=1", "run --trace ../absent.din",
        "export --ways 2,4 -o out.sv", "convert --trace . -o out.din",
        "sweep --trace a.din --ways 8..2 --dry-run"}) {
    expect_refused_without(line, "dicecache sweep");
  }
  dir_.write("a.din,b.din", "0 0\n");
  EXPECT_EQ(first_result("run --trace a.din,b.din --engine fast --policy lru").at("misses"), 1);
}

TEST_F(Advice, AnotherNameForAThingSuggestsOurs) {
  for (const std::string name : {"belady", "Belady's", "beladi", "MIN", "optimal", "oracle"}) {
    expect_refused("run --trace a.din --policy " + name, {"did you mean 'opt'"});
  }
  expect_refused("expect --trace a.din --policy belady", {"did you mean 'opt'"});
  expect_refused("run --policies lru", {"did you mean '--policy'"});
  expect_refused("run --assoc 4", {"did you mean '--ways'"});
  expect_refused("run --cache-size 4k", {"did you mean '--size'"});
  expect_refused("run --trace a.din --policy rand", {"did you mean 'random'"});
  expect_refused("run --trace a.din --policy gaurded-lru", {"did you mean 'guarded-lru'"});
}

TEST_F(Advice, NothingIsSuggestedWhenNothingIsNear) {
  dir_.write("c.yaml", "colour: 1\n");
  for (const char* line :
       {"frobnicate", "run --zzz", "run --x", "run c.yaml", "run --trace a.din --policy arc",
        "run --trace a.din --policy hawkeye", "run --trace a.din --policy guarded-arc",
        "run --trace a.din --policy equitable:depth=1", "run --trace a.din --format belady",
        "run --trace a.din --rng mersenne", "run --workload stream", "run --engine gpu"}) {
    expect_refused(line, {"unknown ", "'. Known: "});
    expect_refused_without(line, "did you mean");
  }
}

}  // namespace
}  // namespace dicecache::test
