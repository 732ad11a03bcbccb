// Solving and certifying Equitable at 8 ways.

#include <nlohmann/json.hpp>

#include "sim/io/scratch_folder.hpp"
#include "tests/bench/measure.hpp"

namespace dicecache::bench {
namespace {

void benchmark_ratio(Verdicts& verdicts) {
  const ScratchFolder folder;
  const std::string certificate = folder.path() / "certificate";
  const Cost solving = measure_command({DICECACHE_PROGRAM, "ratio", "--ways", "8", "--policy",
                                        "equitable:bookmarks=5", "--certificate", certificate});
  const Cost checking =
      measure_command({DICECACHE_PROGRAM, "ratio", "--check", certificate, "--json"});
  if (nlohmann::json::parse(checking.output).at("ratio") != "761/280") {
    throw std::runtime_error("the certified ratio is not H_8");
  }
  verdicts.at_most(fmt::format("seconds to solve ({:.1f}) and check", solving.seconds),
                   solving.seconds + checking.seconds, 60);
  verdicts.at_most("peak MiB", std::max(solving.peak_mib, checking.peak_mib), 2048);
}

}  // namespace
}  // namespace dicecache::bench

int main() { return dicecache::bench::run_benchmark(dicecache::bench::benchmark_ratio); }
