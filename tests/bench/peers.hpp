#pragma once

#include <sched.h>

#include <map>

#include "sim/core/instruction_set.hpp"
#include "sim/io/scratch_folder.hpp"
#include "tests/bench/measure.hpp"

// What the comparisons with other simulators share.
namespace dicecache::bench {

using Command = std::vector<std::string>;

constexpr const char* kGzipReferences = "20000000";

/// `script` gets the program as $0 and the words as $1 and on.
inline Cost measure_script(const std::string& script, const Command& words) {
  Command command = {"bash", "-o", "pipefail", "-c", script, DICECACHE_PROGRAM};
  command.insert(command.end(), words.begin(), words.end());
  return measure_command(command);
}

inline std::string record_gzip(const ScratchFolder& folder) {
  measure_script(R"(cd "$1" && cat /usr/share/common-licenses/* > text &&
                    "$0" record --length "$2" -o gzip.lackey.zst -- gzip -9 -k text &&
                    "$0" convert --trace gzip.lackey.zst -o gzip.din)",
                 {folder.path(), kGzipReferences});
  return folder.path() / "gzip.din";
}

/// The value of each of `flags`, empty if it is not given.
inline std::map<std::string, std::string> read_paths(const Command& arguments,
                                                     const Command& flags) {
  std::map<std::string, std::string> paths;
  std::string usage = "the options are";
  for (const std::string& flag : flags) {
    paths[flag] = "";
    usage += fmt::format(" [{} PATH]", flag);
  }
  for (std::size_t index = 0; index < arguments.size(); index += 2) {
    if (!paths.contains(arguments[index]) || index + 1 == arguments.size()) {
      throw std::runtime_error(usage);
    }
    paths[arguments[index]] = arguments[index + 1];
  }
  return paths;
}

/// AVX2, and AVX-512 too if this processor has it.
inline std::vector<InstructionSet> measured_instruction_sets() {
  const InstructionSet best = supported_instruction_sets().back();
  if (best <= InstructionSet::kAvx2) {
    return {best};
  }
  return {InstructionSet::kAvx2, best};
}

/// Measures the program with its instruction set capped.
inline Cost measure_program(const Command& arguments, InstructionSet most) {
  Command command = {DICECACHE_PROGRAM};
  command.insert(command.end(), arguments.begin(), arguments.end());
  // NOLINTBEGIN(concurrency-mt-unsafe): there is one thread
  setenv(kInstructionSetCap, std::string(name_of(most)).c_str(), 1);
  Cost cost = measure_command(command);
  unsetenv(kInstructionSetCap);
  // NOLINTEND(concurrency-mt-unsafe)
  return cost;
}

inline std::string labelled(std::string_view what, InstructionSet set) {
  return fmt::format("{} ({})", what, name_of(set));
}

using Runners = std::map<std::string, std::function<Cost()>>;

/// The quickest of some rounds of each, taken in turn so that all meet the same noise.
inline std::map<std::string, Cost> race(const Runners& runners, int rounds = 5) {
  std::map<std::string, Cost> best;
  for (int round = 0; round < rounds; ++round) {
    for (const auto& [name, run] : runners) {
      const Cost cost = run();
      if (round == 0 || cost.cpu_seconds < best[name].cpu_seconds) {
        best[name] = cost;
      }
    }
  }
  for (const auto& [name, cost] : best) {
    fmt::print("{:<62} {:>8.3f} s\n", name, cost.cpu_seconds);
  }
  return best;
}

/// For this process and those that it starts.
inline void keep_to_one_core() {
  cpu_set_t one_core{};
  CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one_core);
  sched_setaffinity(0, sizeof one_core, &one_core);
}

inline std::uint64_t dinero_misses(const Cost& run) {
  const std::string label = "Demand Misses";
  return std::stoull(run.output.substr(run.output.find(label) + label.size()));
}

inline void require_equal_misses(const std::string& peer, std::uint64_t theirs,
                                 std::uint64_t ours) {
  if (theirs != ours) {
    throw std::runtime_error(peer + " counts other misses, so times would mean nothing");
  }
}

}  // namespace dicecache::bench
