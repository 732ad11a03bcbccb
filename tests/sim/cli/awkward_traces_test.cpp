// Kinds of file that users bring, through the program and with no option but the cache's shape.
#include <filesystem>
#include <set>

#include "tests/support/program_fixture.hpp"

namespace dicecache::test {
namespace {

constexpr const char* kCasesFolder = DICECACHE_SOURCE_DIR "/tests/data/cases";

struct AwkwardTrace {
  std::string file;
  /// LRU's, from a separate model. 0 for a file that must be refused.
  int accesses = 0;
  int misses = 0;
  /// What standard error must hold. With none, it must be empty.
  std::vector<std::string> said{};
  std::string options{};
};

const std::vector<AwkwardTrace> kIn64Sets{
    {"cloudsuite.trace", 24, 7},
    {"cloudsuite-odd.trace", 23, 8},
    {"qemu-execlog.log", 12, 6},
    {"drmemtrace.trace", 4, 3},
    {"ramulator-long.trace", 4, 3},
    {"ramulator.trace", 5, 4, {"read as ramulator", "--format din"}},
    {"pc-address.csv", 3, 2},
    {"address-hex.txt", 10, 1},
    {"address-list.txt", 8, 7, {"read as pages", "--format addresses"}},
    {"address-list.txt", 8, 2, {}, "--format addresses --radix 10"},
    {"address-list.txt", 8, 2, {"--radix 10"}, "--format addresses"},
    {"ifetch.trc", 3, 2},
    {"load-store.txt", 3, 2, {"number in column 3"}},
    {"cycle-first.stl", 3, 2},
    {"gem5-text.txt", 9, 7, {"--radix 10", "--columns op,address,size", "number in column 4"}},
    {"gem5-text.txt", 4, 3, {"number in column 4"}, "--radix 10"},
    {"gem5-text.txt", 4, 3, {}, "--radix 10 --columns op,address,size"},
    {"size-dropped.txt", 3, 3, {"number in column 3", "--columns op,address,size"}},
    {"size-dropped.txt", 5, 4, {}, "--columns op,address,size"},
    {"size-dropped.txt", 5, 4, {}, "--columns skip,address,size"},
    {"csv-header.csv", 0, 0, {"numbers of blocks", "--address-unit"}},
    // Five blocks of eight lines each, and one of them twice.
    {"csv-header.csv", 48, 40, {"decimal"}, "--address-unit 512"},
    {"columns.spc", 5, 1, {"number in column 3", "--columns skip,address,size,op"}},
    {"columns.spc", 40, 32, {}, "--columns skip,address:10,size,op --address-unit 512"},
    {"compute-cycles.data", 5, 3, {"counts of cycles", "--refs data"}},
    {"int32.bin", 0, 0, {"unknown binary data"}},
    {"int32-odd.bin", 0, 0, {"unknown binary data"}},
    {"oraclegeneral.bin", 0, 0, {"unknown binary data"}}};

const std::vector<AwkwardTrace> kIn2Sets{
    {"op-addr-cycle.csv", 40, 18},
    {"size64.csv", 40, 18},
    {"pc-r-addr-hdr.csv", 40, 18},
    {"pandas.csv", 40, 18},
    {"dec-size.csv", 40, 18, {"read as decimal"}},
    {"dec.din", 40, 18, {"read as decimal"}},
    {"dec-float.csv", 40, 18, {"read as decimal"}},
    {"pc-r-addr-dec.txt", 40, 2, {"goes up and down", "--columns pc,op,address"}},
    {"pc-r-addr-dec.txt", 40, 18, {"read as decimal"}, "--columns pc,op,address"},
    {"dec-sci.csv", 0, 0, {"digits were lost"}},
    {"no-address.csv", 0, 0, {"names no address", "--columns"}}};

class AwkwardTraces : public ProgramTest {
 protected:
  void check(const AwkwardTrace& trace, const std::string& shape) const {
    SCOPED_TRACE(trace.file + " " + trace.options);
    std::vector<std::string> arguments =
        words("run --engine fast --policy lru --json " + shape + " " + trace.options + " --trace");
    arguments.push_back(std::filesystem::path(kCasesFolder) / trace.file);
    const Outcome outcome = run_dicecache(arguments, {.folder = dir_.path()});
    ASSERT_EQ(outcome.status, trace.accesses == 0 ? 2 : 0) << outcome.err;
    if (trace.accesses != 0) {
      const Json result = Json::parse(outcome.out).at("results").at(0);
      EXPECT_EQ(result.at("accesses"), trace.accesses);
      EXPECT_EQ(result.at("misses"), trace.misses);
    }
    EXPECT_EQ(outcome.err.empty(), trace.said.empty()) << outcome.err;
    for (const std::string& phrase : trace.said) {
      EXPECT_THAT(outcome.err, HasSubstr(phrase));
    }
    EXPECT_THAT(outcome.err, Not(testing::ContainsRegex("truncated|corrupt|cut short")));
  }
};

TEST_F(AwkwardTraces, AreReadRightOrTheDoubtIsNamed) {
  for (const AwkwardTrace& trace : kIn64Sets) {
    check(trace, "--sets 64 --ways 8 --line 64");
  }
  for (const AwkwardTrace& trace : kIn2Sets) {
    check(trace, "--sets 2 --ways 2 --line 64");
  }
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
