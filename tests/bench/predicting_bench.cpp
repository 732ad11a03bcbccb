// What prediction and the guard cost the fast engine, on a trace like those of a last level.
//
// Usage: predicting [--trace FILE]

#include <fmt/os.h>

#include <nlohmann/json.hpp>

#include "hw/base/bits.hpp"
#include "tests/bench/peers.hpp"

namespace dicecache::bench {
namespace {

/// A scan, a loop of three times the cache, and draws from half of it, each from a few
/// instructions.
void write_last_level_trace(const std::string& path) {
  constexpr std::uint64_t kLines = 1024;
  auto file = fmt::output_file(path);
  for (std::uint64_t turn = 0; turn < 5'000'000; ++turn) {
    const std::uint64_t chance = scramble(turn);
    const std::uint64_t kind = chance % 3;
    const std::uint64_t looped = kind == 0 ? turn : turn % (3 * kLines);
    const std::uint64_t line = kind == 2 ? (chance >> 8U) % (kLines / 2) : looped;
    file.print("{:#x},{:#x}\n", 0x400000 + (256 * kind) + (4 * (chance >> 60U)),
               ((kind + 1) << 40U) + (64 * line));
  }
}

void benchmark_predicting(const Command& arguments, Verdicts& verdicts) {
  const ScratchFolder folder;
  std::string trace = read_paths(arguments, {"--trace"})["--trace"];
  if (trace.empty()) {
    trace = folder.path() / "last-level.csv";
    write_last_level_trace(trace);
  }
  keep_to_one_core();
  const auto running = [&](const std::string& policies) {
    // With a miss cost each copy of lru is simulated, in the same loop as any other policy.
    return [&trace, policies] {
      return measure_command({DICECACHE_PROGRAM, "run", "--engine", "fast", "--json", "--sets",
                              "64", "--ways", "16", "--miss-cost", "0-63=2", "--trace", trace,
                              "--policy", policies});
    };
  };
  const auto nine_of = [&](const std::string& policy) {
    return running(fmt::format("{0},{0},{0},{0},{0},{0},{0},{0},{0}", policy));
  };
  const auto best = race({{"lru", running("lru")},
                          {"guarded-ship", running("guarded-ship")},
                          {"lru, nine times", nine_of("lru")},
                          {"guarded-ship, nine times", nine_of("guarded-ship")}});
  const auto seconds = [&](const std::string& name) { return best.at(name).cpu_seconds; };
  fmt::print(
      "lru misses {:.0f}% of the time\n",
      100 * nlohmann::json::parse(best.at("lru").output)["results"][0]["miss_rate"].get<double>());
  verdicts.at_most("guarded-ship over lru", seconds("guarded-ship") / seconds("lru"), 2);
  verdicts.at_most("the same without reading the trace",
                   (seconds("guarded-ship, nine times") - seconds("guarded-ship")) /
                       (seconds("lru, nine times") - seconds("lru")),
                   2);
}

}  // namespace
}  // namespace dicecache::bench

int main(int argc, char** argv) {
  return dicecache::bench::run_benchmark([&](dicecache::bench::Verdicts& verdicts) {
    dicecache::bench::benchmark_predicting({argv + 1, argv + argc}, verdicts);
  });
}
