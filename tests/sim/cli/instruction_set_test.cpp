#include "sim/core/instruction_set.hpp"

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

class InstructionSetCapTest : public ProgramTest {
 protected:
  Outcome run_capped(std::string_view cap, const std::string& line) const {
    std::vector<std::string> command = words(line);
    command.insert(command.begin(),
                   {"env", "DICECACHE_MAX_ISA=" + std::string(cap), DICECACHE_PROGRAM});
    return run_process(command, {.folder = dir_.path()});
  }
};

TEST_F(InstructionSetCapTest, ChangesNoResultAndNeitherDoThreads) {
  output("convert --workload zipf:lines=3000 --length 20000 -o t.din");
  const std::string line =
      "run --engine fast --trace t.din --policy lru,random,mark,equitable,fifo --seeds 11 --json";
  const Outcome expected = run_capped("baseline", line + " --threads 1");
  ASSERT_EQ(expected.status, 0) << expected.err;
  for (const std::string_view cap : kInstructionSetNames) {
    EXPECT_EQ(run_capped(cap, line + " --threads 2").out, expected.out) << cap;
  }
  EXPECT_EQ(run_capped("", line).out, expected.out);
  EXPECT_EQ(run_capped(" AVX2", line + " --threads 1").out, expected.out);
}

TEST_F(InstructionSetCapTest, MustNameAnInstructionSet) {
  const Outcome outcome = run_capped("avx", "policies");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("DICECACHE_MAX_ISA"));
  EXPECT_THAT(outcome.err, HasSubstr("avx512bw"));
}

}  // namespace
}  // namespace dicecache::test
