// Hierarchies and wide caches on one core: their time beside Dinero IV's and each other's, and
// memory.
//
// Usage: levels [--trace DIN] [--dinero PROGRAM]
// PROGRAM is Dinero IV.

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/bench/peers.hpp"

namespace dicecache::bench {
namespace {

constexpr const char* kBehindFirstLevel =
    "--inner l1i:size=32KiB:ways=8:refs=instr --inner l1d:size=32KiB:ways=8:refs=data --size 1MiB "
    "--ways 16 ";
constexpr const char* kThirdLevel = "--outer l3:size=8MiB:ways=16 ";
constexpr const char* kSixteenPolicies =
    "lru,fifo,random,mark,plru,nru,srrip,fwf,harmonic,ai:i=1,ai:i=2,ai:i=3,equitable:bookmarks=4,"
    "equitable:bookmarks=10,equitable-guided:bookmarks=10,equitable-once:bookmarks=10";

Command words_of(const std::string& line, Command start) {
  std::istringstream words(line);
  for (std::string word; words >> word;) {
    start.push_back(word);
  }
  return start;
}

std::function<Cost()> running(const std::string& trace, const std::string& options) {
  return [command = words_of(options, {DICECACHE_PROGRAM, "run", "--engine", "fast", "--json",
                                       "--trace", trace})] { return measure_command(command); };
}

void compare_three_levels(const std::string& din, const std::string& dinero, Verdicts& verdicts) {
  const Command peer = words_of(
      "-l1-isize 32k -l1-ibsize 64 -l1-iassoc 8 -l1-dsize 32k -l1-dbsize 64 -l1-dassoc 8 -l2-usize "
      "1m "
      "-l2-ubsize 64 -l2-uassoc 16 -l3-usize 8m -l3-ubsize 64 -l3-uassoc 16 -informat d",
      {dinero});
  const auto best =
      race({{"Dinero IV", [&] { return measure_command(peer, din); }},
            {"three levels",
             running(din, fmt::format("{}{}--policy lru", kBehindFirstLevel, kThirdLevel))}});
  // Dinero IV flushes at the end, so only the misses of reads and fetches can be compared.
  std::istringstream report(best.at("Dinero IV").output);
  const nlohmann::json ours = nlohmann::json::parse(best.at("three levels").output);
  for (const nlohmann::json& level : ours.at("results").at(0).at("levels")) {
    for (std::string word; report >> word && word != "Misses";) {
    }
    std::array<std::uint64_t, 5> total_to_write{};
    for (std::uint64_t& misses : total_to_write) {
      report >> misses;
    }
    require_equal_misses("Dinero IV", total_to_write.front() - total_to_write.back(),
                         level.at("read_misses"));
  }
  verdicts.at_least("three levels: times as fast as Dinero IV",
                    best.at("Dinero IV").cpu_seconds / best.at("three levels").cpu_seconds, 6);
}

void compare_policy_counts(const std::string& din, Verdicts& verdicts) {
  const auto best =
      race({{"one policy", running(din, fmt::format("{}--policy lru", kBehindFirstLevel))},
            {"16 policies",
             running(din, fmt::format("{}--policy {}", kBehindFirstLevel, kSixteenPolicies))}});
  verdicts.at_most("16 policies over one, behind the same inner levels",
                   best.at("16 policies").cpu_seconds / best.at("one policy").cpu_seconds, 2);
}

/// The lines stay the same, so that the processor's own caches favour neither.
void compare_ways(Verdicts& verdicts) {
  for (const char* policy : {"lru", "fifo", "random", "mark", "opt"}) {
    const auto with_ways = [policy](const char* ways) {
      return [command = words_of(
                  "run --engine fast --workload uniform:lines=32768 --length 3e6 --size 1MiB",
                  {DICECACHE_PROGRAM}),
              policy, ways] {
        return measure_command(
            words_of(fmt::format("--policy {} --ways {}", policy, ways), command));
      };
    };
    const auto best = race({{"128 ways", with_ways("128")}, {"16,384 ways", with_ways("full")}});
    verdicts.at_most(fmt::format("{}: 16,384 ways over 128", policy),
                     best.at("16,384 ways").cpu_seconds / best.at("128 ways").cpu_seconds, 1.25);
  }
}

void compare_memory(const std::string& din, Verdicts& verdicts) {
  for (const char* options : {"--engine fast", "--engine fast --inclusive", "--engine systemc"}) {
    const auto peak = [&](const char* copies) {
      return measure_script(
                 R"(for ((i = 0; i < $2; i++)); do cat "$1"; done | "$0" run --trace - $3)",
                 {din, copies,
                  fmt::format("{}{}--policy mark,lru {}", kBehindFirstLevel, kThirdLevel, options)})
          .peak_mib;
    };
    verdicts.at_most(fmt::format("peak memory, ten copies over two, {}", options),
                     peak("10") / peak("2"), 1.05);
  }
}

/// The shared run also makes each core's run alone, for its table.
void compare_cores(const std::string& din, Verdicts& verdicts) {
  const std::string options = fmt::format("{}--policy lru", kBehindFirstLevel);
  const auto four_cores = [&](const std::string& more) {
    return
        [command = words_of(options + more, {DICECACHE_PROGRAM, "run", "--engine", "fast", "--core",
                                             din, "--core", din, "--core", din, "--core", din})] {
          return measure_command(command);
        };
  };
  const auto best = race({{"one core", running(din, options)}, {"four cores", four_cores("")}});
  verdicts.at_most("four cores over their four lone runs",
                   best.at("four cores").cpu_seconds / (4 * best.at("one core").cpu_seconds), 1.3);
  // Huge pages move a peak by 2 MiB from one run to the next.
  const auto peak = [&](const std::string& length) {
    const auto run = four_cores(" --exclusive --prefetch tagged" + length);
    return std::min({run().peak_mib, run().peak_mib, run().peak_mib});
  };
  verdicts.at_most("peak memory of four cores, whole traces over 10 million references",
                   peak("") / peak(" --length 1e7"), 1.05);
}

void benchmark_levels(const Command& arguments, Verdicts& verdicts) {
  auto paths = read_paths(arguments, {"--trace", "--dinero"});
  const ScratchFolder folder;
  const std::string din = paths["--trace"].empty() ? record_gzip(folder) : paths["--trace"];
  keep_to_one_core();
  if (paths["--dinero"].empty()) {
    fmt::print("SKIPPED: the comparison with Dinero IV needs --dinero PROGRAM\n");
  } else {
    compare_three_levels(din, paths["--dinero"], verdicts);
  }
  compare_policy_counts(din, verdicts);
  compare_cores(din, verdicts);
  compare_ways(verdicts);
  compare_memory(din, verdicts);
}

}  // namespace
}  // namespace dicecache::bench

int main(int argc, char** argv) {
  return dicecache::bench::run_benchmark([&](dicecache::bench::Verdicts& verdicts) {
    dicecache::bench::benchmark_levels({argv + 1, argv + argc}, verdicts);
  });
}
