// The fast engine beside other simulators on one core, the cost of seeds, and its time
// and memory on a long pipe.
//
// Usage: fast [--trace DIN] [--dinero PROGRAM] [--pycachesim PROGRAM]
// The first PROGRAM is Dinero IV. The second is a driver around pycachesim's C core, built with
// -O3. Given FILE SETS WAYS LINE, with the file in dinero-bin, it prints its misses and the CPU
// seconds spent in the core.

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

/// Enough that each program meets a quiet moment on a shared machine.
constexpr int kRounds = 15;

/// Adds a runner for each instruction set, named by labelled().
void add_runs(Runners& runners, const std::string& name, const std::string& trace,
              const Command& options) {
  Command arguments = {"run", "--engine", "fast", "--trace", trace, "--json"};
  arguments.insert(arguments.end(), options.begin(), options.end());
  for (const InstructionSet set : measured_instruction_sets()) {
    runners[labelled(name, set)] = [=] { return measure_program(arguments, set); };
  }
}

std::uint64_t result_of(const Cost& cost, const char* key) {
  return nlohmann::json::parse(cost.output).at("results").at(0).at(key);
}

struct TextTarget {
  std::string policy;
  double with_avx2;
  double with_avx512;
};

void compare_on_text(const std::string& din, const std::string& dinero, Verdicts& verdicts) {
  const std::vector<TextTarget> targets{
      {"lru", 10, 12}, {"mark", 10, 12}, {"equitable:bookmarks=5", 7, 7}};
  Runners runners = {{"wc -l", [&] { return measure_command({"wc", "-l", din}); }}};
  for (const TextTarget& target : targets) {
    add_runs(runners, target.policy, din, {"--policy", target.policy});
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
  const std::map<std::string, Cost> best = race(runners, kRounds);
  const Cost& peer = best.at("Dinero IV");
  for (const InstructionSet set : measured_instruction_sets()) {
    require_equal_misses("Dinero IV", dinero_misses(peer),
                         result_of(best.at(labelled("lru", set)), "misses"));
    for (const TextTarget& target : targets) {
      const std::string name = labelled(target.policy, set);
      verdicts.at_least(name + ": times as fast as Dinero IV",
                        peer.cpu_seconds / best.at(name).cpu_seconds,
                        set == InstructionSet::kAvx512 ? target.with_avx512 : target.with_avx2);
    }
  }
}

void compare_on_binary(const std::string& loads, const std::string& driver, Verdicts& verdicts) {
  Runners runners = {{"pycachesim's core", [&] {
                        Cost cost = measure_command({driver, loads, "64", "8", "64"});
                        cost.cpu_seconds = std::stod(cost.output.substr(cost.output.find(' ')));
                        return cost;
                      }}};
  add_runs(runners, "lru, binary", loads, {"--policy", "lru", "--format", "dinero-bin"});
  const auto best = race(runners, kRounds);
  const Cost& peer = best.at("pycachesim's core");
  for (const InstructionSet set : measured_instruction_sets()) {
    const std::string name = labelled("lru, binary", set);
    require_equal_misses("pycachesim", std::stoull(peer.output),
                         result_of(best.at(name), "misses"));
    verdicts.at_least(name + ": times as fast as pycachesim's core",
                      peer.cpu_seconds / best.at(name).cpu_seconds, 2);
  }
}

void compare_seeds(const std::string& din, Verdicts& verdicts) {
  const auto name_for = [](const std::string& policy) { return "100 seeds of " + policy; };
  Runners runners;
  add_runs(runners, "one lru", din, {"--policy", "lru"});
  for (const char* policy : {"random", "mark", "equitable:bookmarks=5"}) {
    add_runs(runners, name_for(policy), din, {"--policy", policy, "--seeds", "100"});
  }
  const auto best = race(runners, kRounds / 2);
  for (const InstructionSet set : measured_instruction_sets()) {
    for (const char* policy : {"random", "mark"}) {
      const std::string name = labelled(name_for(policy), set);
      verdicts.at_most(name + ": time over one lru's",
                       best.at(name).cpu_seconds / best.at(labelled("one lru", set)).cpu_seconds,
                       10);
    }
  }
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
  compare_seeds(din, verdicts);
  measure_long_pipe(din, verdicts);
}

}  // namespace
}  // namespace dicecache::bench

int main(int argc, char** argv) {
  return dicecache::bench::run_benchmark([&](dicecache::bench::Verdicts& verdicts) {
    dicecache::bench::benchmark_fast({argv + 1, argv + argc}, verdicts);
  });
}
