// How the time of `expect` grows with the trace, as a decimal and as a fraction.

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "tests/bench/measure.hpp"

namespace dicecache::bench {
namespace {

constexpr unsigned kShort = 10'000;
constexpr unsigned kLong = 100'000;
constexpr unsigned kTurns = 9;

Cost expect_random(unsigned references, bool decimal) {
  return measure_command({DICECACHE_PROGRAM, "expect", "--policy", "random", "--workload",
                          "uniform:lines=6", "--sets", "1", "--ways", "4", "--length",
                          std::to_string(references), decimal ? "--decimal" : "--decimal=false",
                          "--json"});
}

double figure_of(const Cost& cost, const char* key) {
  return nlohmann::json::parse(cost.output).at("results").at(0).at(key);
}

/// Gives the CPU seconds of the exact way, having checked the decimal against it.
double time_exactly(unsigned references) {
  const Cost exact = expect_random(references, false);
  const Cost decimal = expect_random(references, true);
  const double error = figure_of(decimal, "expected_misses_error");
  const double truncated = figure_of(exact, "expected_misses_decimal");
  const double last_place = std::nextafter(truncated, 2 * truncated) - truncated;
  if (std::abs(figure_of(decimal, "expected_misses_decimal") - truncated) > error + last_place) {
    throw std::runtime_error("the fraction is not within the decimal's error");
  }
  fmt::print("{} references: {:.3f} CPU seconds as a fraction; the decimal is within {:.1e}\n",
             references, exact.cpu_seconds, error);
  return exact.cpu_seconds;
}

void benchmark_expect(Verdicts& verdicts) {
  // In turns, and the best of each, since a short run is easily disturbed.
  double short_seconds = std::numeric_limits<double>::max();
  double long_seconds = short_seconds;
  for (unsigned turn = 0; turn < kTurns; ++turn) {
    short_seconds = std::min(short_seconds, expect_random(kShort, true).cpu_seconds);
    long_seconds = std::min(long_seconds, expect_random(kLong, true).cpu_seconds);
  }
  verdicts.at_most(fmt::format("--decimal, {} references ({:.3f} s) over {} ({:.3f} s)", kLong,
                               long_seconds, kShort, short_seconds),
                   long_seconds / short_seconds, 12);
  const double short_exact = time_exactly(kShort);
  fmt::print("as a fraction the ratio is {:.0f}\n", time_exactly(kLong) / short_exact);
}

}  // namespace
}  // namespace dicecache::bench

int main() { return dicecache::bench::run_benchmark(dicecache::bench::benchmark_expect); }
