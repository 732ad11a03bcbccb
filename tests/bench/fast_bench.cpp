// The fast engine beside other simulators on one core, and its time and memory on a long pipe.
//
// Usage: fast [--trace DIN] [--dinero PROGRAM] [--pycachesim PROGRAM]
// docs/performance.md says what each must be.

#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "tests/bench/peers.hpp"

namespace dicecache::bench {
namespace {

/// Every reference as a 4-byte load from the low 32 bits of its address, in Dinero's binary form.
std::string write_loads(const std::string& din, const ScratchFolder& folder) {
  const std::string path = folder.path() / "loads.bin";
  std::ifstream text(din);
  std::ofstream binary(path, std::ios::binary);
  for (std::string line; std::getline(text, line);) {
    const std::uint64_t address = std::stoull(line.substr(2), nullptr, 16);
    const std::uint64_t record = (address & 0xfffffffcU) | (std::uint64_t{4} << 32U);
    binary.write(reinterpret_cast<const char*>(&record), sizeof record);
  }
  return path;
}

Command run_fast(const std::string& trace, const std::string& policy) {
  return {DICECACHE_PROGRAM, "run",  "--engine", "fast", "--trace", trace,
          "--policy",        policy, "--json"};
}

std::uint64_t result_of(const Cost& cost, const char* key) {
  return nlohmann::json::parse(cost.output).at("results").at(0).at(key);
}

void compare_on_text(const std::string& din, const std::string& dinero, Verdicts& verdicts) {
  const std::map<std::string, double> targets = {
      {"lru", 8}, {"mark", 8}, {"equitable:bookmarks=5", 5}};
  std::map<std::string, std::function<Cost()>> runners = {
      {"wc -l", [&] { return measure_command({"wc", "-l", din}); }}};
  for (const auto& [policy, target] : targets) {
    runners[policy] = [command = run_fast(din, policy)] { return measure_command(command); };
  }
  if (dinero.empty()) {
    race(runners);
    fmt::print("SKIPPED: the comparison with Dinero IV needs --dinero PROGRAM\n");
    return;
  }
  runners["Dinero IV"] = [&] {
    return measure_command(
        {dinero, "-l1-usize", "32k", "-l1-ubsize", "64", "-l1-uassoc", "8", "-informat", "d"}, din);
  };
  const std::map<std::string, Cost> best = race(runners);
  require_equal_misses("Dinero IV", dinero_misses(best.at("Dinero IV")),
                       result_of(best.at("lru"), "misses"));
  for (const auto& [policy, target] : targets) {
    verdicts.at_least(policy + ": times as fast as Dinero IV",
                      best.at("Dinero IV").cpu_seconds / best.at(policy).cpu_seconds, target);
  }
}

void compare_on_binary(const std::string& loads, const std::string& driver, Verdicts& verdicts) {
  const auto best = race({{"lru, binary", [&] { return measure_command(run_fast(loads, "lru")); }},
                          {"pycachesim's core", [&] {
                             Cost cost = measure_command({driver, loads, "64", "8", "64"});
                             cost.cpu_seconds =
                                 std::stod(cost.output.substr(cost.output.find(' ')));
                             return cost;
                           }}});
  const Cost& peer = best.at("pycachesim's core");
  require_equal_misses("pycachesim", std::stoull(peer.output),
                       result_of(best.at("lru, binary"), "misses"));
  verdicts.at_least("lru: times as fast as pycachesim's core",
                    peer.cpu_seconds / best.at("lru, binary").cpu_seconds, 1.5);
}

void measure_long_pipe(const std::string& din, Verdicts& verdicts) {
  const auto piped = [&](const char* copies, const char* policy) {
    return measure_script(R"(for ((i = 0; i < $2; i++)); do cat "$1"; done |
                             "$0" run --engine fast --trace - --policy "$3" --json)",
                          {din, copies, policy});
  };
  const auto best = race({{"a pipe of the trace", [&] { return piped("1", "mark"); }},
                          {"a pipe of ten copies", [&] { return piped("10", "mark"); }}});
  const Cost& longer = best.at("a pipe of ten copies");
  verdicts.at_most("time a reference, ten copies over one",
                   longer.cpu_seconds / 10 / best.at("a pipe of the trace").cpu_seconds, 1.1);
  verdicts.at_most("peak MiB on ten copies", longer.peak_mib, 100);
  // A workload with hardly a repeat, since opt does not store those.
  const Cost opt = measure_command({DICECACHE_PROGRAM, "run", "--workload", "uniform:lines=20000",
                                    "--length", kGzipReferences, "--policy", "opt", "--json"});
  verdicts.at_most("opt: bytes an access, its table of lines included",
                   opt.peak_mib * (1U << 20U) / static_cast<double>(result_of(opt, "accesses")),
                   16);
}

void benchmark_fast(const Command& arguments, Verdicts& verdicts) {
  auto paths = read_paths(arguments, {"--trace", "--dinero", "--pycachesim"});
  const ScratchFolder folder;
  const std::string din = paths["--trace"].empty() ? record_gzip(folder) : paths["--trace"];

  keep_to_one_core();
  compare_on_text(din, paths["--dinero"], verdicts);
  if (paths["--pycachesim"].empty()) {
    fmt::print("SKIPPED: the comparison with pycachesim needs --pycachesim PROGRAM\n");
  } else {
    compare_on_binary(write_loads(din, folder), paths["--pycachesim"], verdicts);
  }
  measure_long_pipe(din, verdicts);
}

}  // namespace
}  // namespace dicecache::bench

int main(int argc, char** argv) {
  return dicecache::bench::run_benchmark([&](dicecache::bench::Verdicts& verdicts) {
    dicecache::bench::benchmark_fast({argv + 1, argv + argc}, verdicts);
  });
}
