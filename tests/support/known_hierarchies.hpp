#pragma once

#include <array>
#include <string>
#include <vector>

#include "tests/support/program_fixture.hpp"
#include "tests/support/public_traces.hpp"

namespace dicecache::test {

/// Under LRU, on a public trace. The counts are from a separate model. On mm, Dinero IV has the
/// same read misses.
struct KnownHierarchy {
  /// Accesses, read misses, write misses and write-backs.
  using Row = std::array<int, 4>;

  std::string trace;
  std::string options;
  std::vector<Row> levels;

  std::string command(const std::string& start) const {
    return start + " --policy lru --trace " + (public_traces() / trace).string() + " " + options;
  }

  static std::vector<Row> rows_of(const Json& result) {
    std::vector<Row> rows;
    for (const Json& level : result.at("levels")) {
      rows.push_back({level.at("accesses"), level.at("read_misses"), level.at("write_misses"),
                      level.at("writebacks")});
    }
    return rows;
  }
};

inline std::vector<KnownHierarchy> known_hierarchies() {
  using Row = KnownHierarchy::Row;
  const std::string split =
      "--inner i:sets=32:ways=2:line=32:refs=instr --inner d:sets=32:ways=2:line=32:refs=data ";
  const std::vector<Row> three{{188971, 440, 0, 0},
                               {76804, 13741, 625, 2210},
                               {17016, 11897, 1820, 2177},
                               {14074, 7005, 1501, 1616}};
  const std::string behind = "--line 16 --inner l1:sets=32:ways=2 --sets 128 --ways 4";
  const std::string before = "--line 16 --sets 32 --ways 2 --outer l2:sets=128:ways=4";
  const std::vector<Row> refill_first{{100000, 30448, 16725, 19489}, {66662, 11257, 16, 5241}};
  const std::vector<Row> writeback_first{refill_first[0], {66662, 11239, 11, 5262}};
  return {{"mm.xdin.xz",
           "--inner i:sets=64:ways=2:line=16:refs=instr --inner d:sets=64:ways=2:line=16:refs=data "
           "--sets 64 --ways 4 --line 32",
           {{188971, 731, 0, 0}, {76804, 26176, 1106, 3152}, {31165, 11824, 1620, 2156}}},
          {"mm.xdin.xz", split + "--sets 32 --ways 4 --line 32 --outer l3:sets=64:ways=8:line=64",
           three},
          {"mm.xdin.xz", split + "--inner l2:sets=32:ways=4:line=32 --sets 64 --ways 8 --line 64",
           three},
          {"vortex.txt.gz", behind, refill_first},
          {"vortex.txt.gz", before, refill_first},
          {"vortex.txt.gz", behind + " --miss-order writeback-first", writeback_first},
          {"vortex.txt.gz", before + " --miss-order writeback-first", writeback_first}};
}

}  // namespace dicecache::test
