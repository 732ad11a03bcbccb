// The SystemC engine's cycle rate against the least that the kernel can do with a clock, its time
// against memory's latency, and its memory against the length of the trace.

#include <sys/personality.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>
#include <systemc>

#include "sim/io/scratch_folder.hpp"
#include "tests/bench/measure.hpp"

namespace dicecache::bench {
namespace {

constexpr int kRounds = 5;

class BareCounter : public sc_core::sc_module {
 public:
  explicit BareCounter(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(count);
    sensitive << clock_.posedge_event();
    dont_initialize();
  }

 private:
  using SC_CURRENT_USER_MODULE = BareCounter;
  void count() { ++cycles_; }

  sc_core::sc_clock clock_{"clock", 10, sc_core::SC_NS};
  std::uint64_t cycles_ = 0;
};

double bare_cycles_per_second() {
  constexpr double kCycles = 1e7;
  const Cost cost = measure([] {
    setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
    const BareCounter counter("counter");
    sc_core::sc_start(10 * kCycles, sc_core::SC_NS);
  });
  return kCycles / cost.cpu_seconds;
}

Cost run_systemc(std::vector<std::string> options) {
  options.insert(options.begin(), {DICECACHE_PROGRAM, "run", "--json", "--threads", "1"});
  return measure_command(options);
}

/// The best of a few rounds of each, taken in turn. The time is the whole program's, with reading.
void compare_rates(const std::string& what, const std::vector<std::string>& options, double target,
                   Verdicts& verdicts) {
  double bare = 0;
  double engine = 0;
  for (int round = 0; round < kRounds; ++round) {
    bare = std::max(bare, bare_cycles_per_second());
    const Cost cost = run_systemc(options);
    const double cycles = nlohmann::json::parse(cost.output).at("results").at(0).at("cycles");
    engine = std::max(engine, cycles / cost.cpu_seconds);
  }
  verdicts.at_least(fmt::format("{}: {:.1f} of {:.1f} M cycles/s", what, engine / 1e6, bare / 1e6),
                    engine / bare, target);
}

/// The time on misses at a memory latency of 200 over that at 10, each the best of a few rounds.
double cost_of_latency(const std::string& policy, const std::string& mshrs) {
  // Nearly every access misses, and three in ten write a line back.
  const auto seconds_at = [&](const char* latency) {
    return run_systemc({"--workload", "uniform:lines=100000,writes=0.3", "--length", "100000",
                        "--policy", policy, "--mshrs", mshrs, "--memory-latency", latency})
        .cpu_seconds;
  };
  double near = std::numeric_limits<double>::infinity();
  double far = near;
  for (int round = 0; round < kRounds; ++round) {
    near = std::min(near, seconds_at("10"));
    far = std::min(far, seconds_at("200"));
  }
  return far / near;
}

std::string repeat_shipped_trace(const ScratchFolder& folder, int times) {
  const std::string path = folder.path() / (std::to_string(times) + ".lackey");
  std::ofstream copy(path);
  for (int turn = 0; turn < times; ++turn) {
    copy << std::ifstream(DICECACHE_SOURCE_DIR "/configs/gzip.lackey").rdbuf();
  }
  return path;
}

void compare_memory(const std::string& what, const Cost& shorter, const Cost& longer,
                    Verdicts& verdicts) {
  // Two runs of one command differ a little, with the pages that the loader happens to touch.
  verdicts.at_most(fmt::format("{}, ten times as long: {:.1f} to {:.1f} MiB", what,
                               shorter.peak_mib, longer.peak_mib),
                   longer.peak_mib / shorter.peak_mib, 1.02);
}

void benchmark_systemc(Verdicts& verdicts) {
  // Random addresses for the libraries would move the peak by several percent from run to run.
  personality(ADDR_NO_RANDOMIZE);
  const ScratchFolder folder;
  const std::string shorter = repeat_shipped_trace(folder, 4);
  const std::string longer = repeat_shipped_trace(folder, 40);
  for (const char* policy : {"lru", "equitable"}) {
    compare_rates(fmt::format("gzip, {}", policy), {"--trace", longer, "--policy", policy}, 0.25,
                  verdicts);
    compare_rates(fmt::format("hits only, {}", policy),
                  {"--workload", "cycle:lines=64", "--length", "2000000", "--policy", policy}, 0.45,
                  verdicts);
    verdicts.at_most(fmt::format("misses, {}: latency 200 over latency 10", policy),
                     cost_of_latency(policy, "0"), 1.3);
  }
  // A short latency lets more of the work of several misses share a cycle, so this has no target.
  fmt::print("{:<62} {:>8.2f}\n", "misses, lru, 4 MSHRs: latency 200 over latency 10",
             cost_of_latency("lru", "4"));
  compare_memory("gzip", run_systemc({"--trace", shorter, "--policy", "equitable"}),
                 run_systemc({"--trace", longer, "--policy", "equitable"}), verdicts);
  const auto scattered_writes = [](const char* length) {
    return run_systemc({"--workload", "uniform:lines=100000000,writes=1", "--length", length,
                        "--policy", "equitable", "--memory-latency", "1"});
  };
  compare_memory("writes to new lines", scattered_writes("50000"), scattered_writes("500000"),
                 verdicts);
}

}  // namespace
}  // namespace dicecache::bench

int main() { return dicecache::bench::run_benchmark(dicecache::bench::benchmark_systemc); }
