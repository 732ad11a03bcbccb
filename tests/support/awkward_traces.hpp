#pragma once

#include <filesystem>

#include "tests/support/program_fixture.hpp"

// Kinds of file that users bring, and what the program must make of them.
namespace dicecache::test {

inline constexpr const char* kCasesFolder = DICECACHE_SOURCE_DIR "/tests/data/cases";

struct AwkwardTrace {
  std::string file;
  /// LRU's, from a separate model. 0 for a file that must be refused.
  int accesses = 0;
  int misses = 0;
  /// What standard error must hold. With none, it must be empty.
  std::vector<std::string> said{};
  std::string options{};
};

inline const std::string kThirdColumn = "--columns skip,op,address --radix 10";

inline const std::vector<AwkwardTrace> kIn64Sets{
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
    {"gem5-text.txt", 0, 0, {"--columns op,address,size --radix 10 takes", "--format xdin"}},
    {"gem5-text.txt", 4, 3, {"number in column 4"}, "--radix 10"},
    {"gem5-text.txt", 4, 3, {}, "--radix 10 --columns op,address,size"},
    {"size-dropped.txt", 0, 0, {"--columns op,address,size takes", "--format rw"}},
    {"size-dropped.txt", 5, 4, {}, "--columns op,address,size"},
    {"size-dropped.txt", 5, 4, {}, "--columns skip,address,size"},
    {"csv-header.csv", 0, 0, {"numbers of blocks", "--address-unit"}},
    // Five blocks of eight lines each, and one of them twice.
    {"csv-header.csv", 48, 40, {"decimal"}, "--address-unit 512"},
    {"columns.spc", 0, 0, {"--columns skip,address,size,op --radix 10 takes", "--address-unit"}},
    {"columns.spc", 40, 32, {}, "--columns skip,address:10,size,op --address-unit 512"},
    {"compute-cycles.data", 5, 3, {"counts of cycles", "--refs data"}},
    {"mode-column.csv", 4, 4},
    {"state-column.csv", 4, 4},
    {"quoted-newline.csv", 2, 2},
    {"core-column.csv", 3, 2, {"'core'", "one cache and one address space"}},
    {"short-names.csv", 2, 2, {"ignored the numbers in the column 'a'"}},
    {"size-exponent.csv", 4, 3},
    {"cycle-op-decimal.txt", 0, 0, {kThirdColumn + " takes column 3", "--format rw"}},
    {"cycle-op-decimal.txt", 0, 0, {"skip,op,address takes column 3"}, "--radix 10"},
    {"cycle-op-decimal.txt", 40, 40, {}, kThirdColumn},
    {"core-op-decimal.txt", 0, 0, {kThirdColumn + " takes column 3", "--format rw"}},
    {"core-op-decimal.txt", 0, 0, {"skip,op,address takes column 3"}, "--radix 10"},
    {"core-op-decimal.txt", 40, 40, {}, kThirdColumn},
    {"core-op-decimal-random.txt", 0, 0, {kThirdColumn + " takes column 3"}},
    {"core-op-decimal-random.txt", 40, 29, {}, kThirdColumn},
    {"gem5-decoded.csv", 0, 0, {"--columns skip,op,address,size --radix 10 takes column 3"}},
    {"gem5-decoded.csv", 30, 20, {}, "--columns skip,op,address,size --radix 10"},
    {"perf-script-addr-ip.txt", 0, 0, {"--columns address,pc takes column 1", "--format csv"}},
    {"perf-script-addr-ip.txt", 40, 40, {}, "--columns address,pc"},
    {"thread-last.txt", 0, 0, {"column 3 for the size", "--format rw"}},
    {"thread-last.txt", 40, 19, {}, "--format rw"},
    {"padded-hex.txt", 40, 24},
    {"spike-commit.log", 80, 24},
    {"ibex-trace.log", 80, 24},
    {"core-tracer.log", 0, 0, {"4: '00000000'", "'1'; name them with --columns,"}},
    {"core-tracer.log", 40, 2, {}, "--columns skip,skip,skip,address"},
    {"big-request.trace", 0, 0, {"'0'; name them with --columns,", "--address-unit"}},
    {"big-request.trace",
     19456,
     19456,
     {},
     "--columns skip,skip,address,size,op --address-unit 512 --size-unit 512 --write-words 0 "
     "--radix 10"},
    {"execlog-wide.log", 258, 5},
    {"execlog-threads.log", 12, 7, {"several processors"}},
    {"gem5-failed-sc.trc", 41, 41},
    {"int32.bin", 0, 0, {"unknown binary data"}},
    {"int32-odd.bin", 0, 0, {"unknown binary data"}},
    {"oraclegeneral.bin", 0, 0, {"unknown binary data"}}};

inline const std::vector<AwkwardTrace> kIn2Sets{
    {"op-addr-cycle.csv", 40, 18},
    {"size64.csv", 40, 18},
    {"pc-r-addr-hdr.csv", 40, 18},
    {"pandas.csv", 40, 18},
    {"dec-size.csv", 40, 18, {"read as decimal"}},
    {"dec.din", 40, 18, {"read as decimal"}},
    {"dec-float.csv", 40, 18, {"read as decimal"}},
    {"pc-r-addr-dec.txt", 0, 0, {"--columns skip,op,address --radix 10 takes column 3"}},
    {"pc-r-addr-dec.txt", 40, 18, {"read as decimal"}, "--columns pc,op,address"},
    {"dec-sci.csv", 0, 0, {"digits were lost"}},
    {"no-address.csv", 0, 0, {"names no address", "--columns"}}};

inline void check_awkward_trace(const AwkwardTrace& trace, const std::string& engine_and_shape) {
  SCOPED_TRACE(trace.file + " " + trace.options + " " + engine_and_shape);
  std::vector<std::string> arguments =
      words("run --policy lru --json " + engine_and_shape + " " + trace.options + " --trace");
  arguments.push_back(std::filesystem::path(kCasesFolder) / trace.file);
  const Outcome outcome = run_dicecache(arguments, {});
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

}  // namespace dicecache::test
