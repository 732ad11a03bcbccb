#include "tests/support/awkward_traces.hpp"

#include <filesystem>
#include <set>

namespace dicecache::test {
namespace {

class AwkwardTraces : public ProgramTest {};

TEST_F(AwkwardTraces, AreReadRightOrTheDoubtIsNamed) {
  for (const std::string engine : {"--engine fast", "--engine systemc"}) {
    for (const AwkwardTrace& trace : kIn64Sets) {
      check_awkward_trace(trace, engine + " --sets 64 --ways 8 --line 64");
    }
    for (const AwkwardTrace& trace : kIn2Sets) {
      check_awkward_trace(trace, engine + " --sets 2 --ways 2 --line 64");
    }
  }
}

TEST_F(AwkwardTraces, AFailedStoreConditionalKeepsGem5sNumbering) {
  const Json result = first_result(std::string("run --engine fast --policy lru --trace ") +
                                   kCasesFolder + "/gem5-failed-sc.trc");
  EXPECT_EQ(result.at("write_misses"), 4);
}

TEST_F(AwkwardTraces, NoFileIsLeftOut) {
  std::set<std::string> listed;
  for (const auto* traces : {&kIn64Sets, &kIn2Sets}) {
    for (const AwkwardTrace& trace : *traces) {
      listed.insert(trace.file);
    }
  }
  for (const auto& entry : std::filesystem::directory_iterator(kCasesFolder)) {
    EXPECT_TRUE(listed.contains(entry.path().filename())) << entry.path();
  }
}

}  // namespace
}  // namespace dicecache::test
