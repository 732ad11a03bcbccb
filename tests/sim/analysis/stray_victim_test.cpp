// Every command that runs a policy's code, in a program that has registered a faulty one.
#include "tests/support/stray_victim.hpp"

#include <gmock/gmock.h>

#include <vector>

#include "sim/cli/program.hpp"
#include "tests/support/isolated.hpp"
#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

/// "NAME" in the line stands for the policy.
template <class Stray>
void expect_stopped(std::string line, unsigned ways) {
  line.replace(line.find("NAME"), 4, Stray::info().name);
  SCOPED_TRACE(line);
  const TempDir dir;
  isolated([&] {
    register_policy(policy_entry<Stray>());
    std::filesystem::current_path(dir.path());
    std::vector<std::string> arguments = words("dicecache " + line);
    std::vector<char*> pointers(arguments.size() + 1);
    std::ranges::transform(arguments, pointers.begin(), [](auto& word) { return word.data(); });
    testing::internal::CaptureStderr();
    const int status = run_program(static_cast<int>(arguments.size()), pointers.data());
    EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr(Stray::complaint(ways)));
    EXPECT_EQ(status, 1);
  });
}

void expect_both_stopped(const std::string& line, unsigned ways = 2) {
  expect_stopped<StrayVictim<false>>(line, ways);
  expect_stopped<StrayVictim<true>>(line, ways);
}

TEST(StrayVictim, StopsEveryEngineAndEveryLevel) {
  const std::string start = "run --workload cycle:lines=200 --length 500 --sets 1 ";
  for (const char* engine : {"--engine fast ", "--engine systemc "}) {
    for (const char* rest : {"--policy NAME", "--policy lru,NAME,opt --seeds 3",
                             "--policy guarded-NAME", "--policy NAME --inner l1:sets=1:ways=1",
                             "--policy lru --inner l1:sets=1:ways=2:policy=NAME",
                             "--policy lru --outer l3:sets=2:ways=2:policy=NAME"}) {
      expect_both_stopped(start + "--ways 2 " + engine + rest);
    }
  }
  expect_both_stopped(start + "--ways 2 --engine systemc --mshrs 2 --policy NAME");
  expect_both_stopped(start +
                      "--ways 2 --engine fast --policy NAME --inner l1:sets=1:ways=1 --inclusive");
  expect_both_stopped(start + "--ways 64 --engine fast --policy NAME", 64);
  expect_both_stopped(start + "--ways 100 --engine fast --policy NAME", 100);
}

TEST(StrayVictim, StopsASweepAndTheAnalyses) {
  const std::string loop = " --workload cycle:lines=3 --length 50 --sets 1 --ways 2";
  expect_both_stopped("sweep -o out --policy lru,NAME" + loop);
  expect_both_stopped("expect --policy NAME" + loop);
  expect_both_stopped("ratio --policy NAME --ways 2");
}

}  // namespace
}  // namespace dicecache::test
