// A sweep of 64 caches beside 64 runs of Dinero IV, and on two threads beside one.
//
// Usage: sweep [--trace DIN] [--dinero PROGRAM]

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>

#include "tests/bench/peers.hpp"

namespace dicecache::bench {
namespace {

constexpr int kRounds = 5;

/// Into an empty folder, so that nothing is reused.
Cost measure_sweep(const std::string& din, const char* threads,
                   InstructionSet set = instruction_set()) {
  const ScratchFolder folder;
  return measure_program(
      {"sweep", "--trace", din, "--size", "4KiB..512KiB", "--ways", "2,4,8,16", "--policy",
       "lru,fifo", "--threads", threads, "--out", folder.path(), "--json"},
      set);
}

void compare_threads(const std::string& din, Verdicts& verdicts) {
  double one = std::numeric_limits<double>::max();
  double two = one;
  for (int round = 0; round < kRounds; ++round) {
    one = std::min(one, measure_sweep(din, "1").seconds);
    two = std::min(two, measure_sweep(din, "2").seconds);
  }
  fmt::print("one thread {:.2f} s, two threads {:.2f} s\n", one, two);
  verdicts.at_least("two threads: times as fast as one", one / two, 1.7);
}

void compare_with_dinero(const std::string& din, const std::string& dinero, Verdicts& verdicts) {
  const nlohmann::json rows = nlohmann::json::parse(measure_sweep(din, "1").output).at("results");
  // Like Dinero's, our time is a mean over the whole benchmark.
  constexpr std::size_t kRowsForSweep = 8;
  std::map<InstructionSet, Cost> ours;
  std::size_t done = 0;
  double theirs = 0;
  for (const nlohmann::json& row : rows) {
    const Cost run =
        measure_command({dinero, "-l1-usize", row.at("size").dump(), "-l1-ubsize",
                         row.at("line").dump(), "-l1-uassoc", row.at("ways").dump(), "-l1-urepl",
                         row.at("policy") == "lru" ? "l" : "f", "-informat", "d"},
                        din);
    require_equal_misses("Dinero IV", dinero_misses(run), row.at("misses"));
    theirs += run.cpu_seconds;
    if (++done % kRowsForSweep != 0) {
      continue;
    }
    for (const InstructionSet set : measured_instruction_sets()) {
      const Cost sweep = measure_sweep(din, "1", set);
      ours[set].cpu_seconds += sweep.cpu_seconds * kRowsForSweep / static_cast<double>(rows.size());
      ours[set].peak_mib = sweep.peak_mib;
    }
  }
  for (const auto& [set, sweep] : ours) {
    fmt::print("{} runs of Dinero IV {:.1f} s, the sweep {:.2f} s and {:.0f} MiB\n", rows.size(),
               theirs, sweep.cpu_seconds, sweep.peak_mib);
    verdicts.at_least(labelled("one core", set) + ": times as fast as Dinero IV",
                      theirs / sweep.cpu_seconds, 60);
  }
}

void benchmark_sweep(const Command& arguments, Verdicts& verdicts) {
  auto paths = read_paths(arguments, {"--trace", "--dinero"});
  const ScratchFolder folder;
  const std::string din = paths["--trace"].empty() ? record_gzip(folder) : paths["--trace"];
  compare_threads(din, verdicts);
  if (paths["--dinero"].empty()) {
    fmt::print("SKIPPED: the comparison with Dinero IV needs --dinero PROGRAM\n");
    return;
  }
  keep_to_one_core();
  compare_with_dinero(din, paths["--dinero"], verdicts);
}

}  // namespace
}  // namespace dicecache::bench

int main(int argc, char** argv) {
  return dicecache::bench::run_benchmark([&](dicecache::bench::Verdicts& verdicts) {
    dicecache::bench::benchmark_sweep({argv + 1, argv + argc}, verdicts);
  });
}
