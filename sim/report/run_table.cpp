#include "sim/report/run_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "sim/report/format.hpp"
#include "sim/report/statistics.hpp"
#include "sim/report/text_table.hpp"

namespace dicecache {
namespace {

/// One policy's results, a seed each.
using SeedResults = std::span<const RunResult>;

template <class Measure>
double mean_of(SeedResults results, const Measure& measure) {
  double sum = 0;
  for (const RunResult& result : results) {
    sum += static_cast<double>(measure(result));
  }
  return sum / static_cast<double>(results.size());
}

double mean_misses(SeedResults results) {
  return mean_of(results, [](const RunResult& result) { return result.counts.misses(); });
}

double mean_cost(SeedResults results) {
  return mean_of(results, [](const RunResult& result) { return result.counts.miss_cost; });
}

double miss_percent(const RunResult& result) { return 100 * result.counts.miss_rate(); }

std::string whole_text(double mean) {
  return with_commas(static_cast<std::uint64_t>(std::round(mean)));
}

std::string ratio_text(double above, double below) {
  return below == 0 ? "-" : fmt::format("{:.2f}", above / below);
}

// Enough for three significant digits of the lowest miss rate.
int percent_decimals(const std::vector<SeedResults>& policies) {
  int decimals = 2;
  for (const SeedResults results : policies) {
    if (const double percent = mean_of(results, miss_percent); percent > 0) {
      decimals = std::max(decimals, 2 - static_cast<int>(std::floor(std::log10(percent))));
    }
  }
  return std::min(decimals, 6);
}

std::string interval_text(SeedResults results, int decimals) {
  // Bits drawn during the warm-up are not counted, but they show in the misses.
  const bool left_to_chance = std::ranges::any_of(results, [&](const RunResult& result) {
    return result.counts.random_bits != 0 || result.counts != results.front().counts;
  });
  if (results.size() < 2 || !left_to_chance) {
    return "";
  }
  std::vector<double> percents(results.size());
  std::ranges::transform(results, percents.begin(), miss_percent);
  return fmt::format("+/-{:.{}f}%", confidence_half_width(percents), decimals);
}

std::string access_time_text(SeedResults results) {
  if (!results.front().timing) {
    return "";
  }
  return ratio_text(mean_of(results,
                            [](const RunResult& result) {
                              return result.timing.value_or(Timing{}).access_cycles;
                            }),
                    static_cast<double>(results.front().counts.accesses()));
}

std::vector<std::string> policy_cells(SeedResults results, int decimals, std::optional<double> opt,
                                      bool shows_cost) {
  const RunResult& first = results.front();
  const double misses = mean_misses(results);
  const double bits = mean_of(results, [](const RunResult& run) { return run.counts.random_bits; });
  const double cost = mean_cost(results);
  const bool offline = first.engine == Engine::kOffline;
  return {printable(first.policy),
          fmt::format("{:.{}f}%", mean_of(results, miss_percent), decimals),
          interval_text(results, decimals),
          whole_text(misses),
          opt ? ratio_text(shows_cost ? cost : misses, *opt) : "",
          offline ? "" : with_commas(first.state_bits_per_set),
          first.state_bits_shared == 0 ? "" : with_commas(first.state_bits_shared),
          offline ? "" : ratio_text(bits, misses),
          access_time_text(results),
          shows_cost ? whole_text(cost) : ""};
}

std::string class_text(SeedResults results, std::uint64_t MissClasses::* member) {
  return whole_text(mean_of(results, [member](const RunResult& result) {
    const MissClasses classes = result.classes.value_or(MissClasses{});
    return classes.*member;
  }));
}

// A table of its own, because the first has no room on the page for three more columns.
std::string class_table(const std::vector<SeedResults>& policies) {
  if (!policies.front().front().classes) {
    return "";
  }
  TextTable table({{.upper = "", .lower = "policy", .align = TextTable::Align::kLeft},
                   {.upper = "compulsory", .lower = "misses"},
                   {.upper = "capacity", .lower = "misses"},
                   {.upper = "conflict", .lower = "misses"}});
  for (const SeedResults results : policies) {
    table.add_row({printable(results.front().policy), class_text(results, &MissClasses::compulsory),
                   class_text(results, &MissClasses::capacity),
                   class_text(results, &MissClasses::conflict)});
  }
  return fmt::format("\n{}", table.text());
}

std::string source_text(const SourceSummary& source) {
  if (!source.workload.empty()) {
    return printable(source.workload);
  }
  const std::string name = source.trace == "-" ? "standard input" : printable(source.trace);
  return name + " (" + source.format + ")";
}

std::string run_heading(const RunSummary& run) {
  const RunRequest& request = run.request;
  std::string what = fmt::format("{}, write-{}{}, on {}", shape_text(request.cache),
                                 request.cache.write_through ? "through" : "back",
                                 request.cache.write_allocate ? "" : ", no write-allocate",
                                 source_text(run.source));
  if (run.source.refs != "all") {
    what += ", " + run.source.refs + " only";
  }
  const std::uint64_t accesses = run.report.results.front().counts.accesses();
  std::string how = with_commas(accesses) + (accesses == 1 ? " access" : " accesses");
  if (request.warmup != 0) {
    how += " after a warm-up of " + counted(request.warmup, "reference");
  }
  how += fmt::format("; {} engine", engine_name(request.engine));
  if (request.engine != Engine::kFast) {
    how += ", memory latency " + counted(request.memory_latency, "cycle");
  }
  how += "; " + request.rng.spelling();
  how += request.seeds == 1 ? fmt::format(", seed {}", request.first_seed)
                            : fmt::format(", mean of seeds {} to {}", request.first_seed,
                                          request.first_seed + request.seeds - 1);
  return wrapped(what) + wrapped(how) + "\n";
}

std::string opt_remark(const RunRequest& request, bool has_opt) {
  if (!has_opt) {
    return fmt::format(
        "\nAdd opt to --policy to compare with the {} possible.\n",
        request.cache.miss_costs.regions().empty() ? "fewest misses" : "least miss cost");
  }
  return request.cache.write_allocate
             ? ""
             : "\nopt always allocates, so without write-allocate it is not a lower bound.\n";
}

}  // namespace

std::string run_table(const RunSummary& run) {
  const bool shows_cost = !run.request.cache.miss_costs.regions().empty();
  std::vector<SeedResults> policies;
  std::optional<double> opt;
  for (std::size_t first = 0; first < run.report.results.size(); first += run.request.seeds) {
    policies.push_back(SeedResults(run.report.results).subspan(first, run.request.seeds));
    if (policies.back().front().engine == Engine::kOffline) {
      opt = shows_cost ? mean_cost(policies.back()) : mean_misses(policies.back());
    }
  }
  TextTable table({{.upper = "", .lower = "policy", .align = TextTable::Align::kLeft},
                   {.upper = "miss", .lower = "rate"},
                   {.upper = "95%", .lower = "interval"},
                   {.upper = "", .lower = "misses"},
                   {.upper = shows_cost ? "cost" : "misses", .lower = "/ OPT"},
                   {.upper = "state bits", .lower = "per set"},
                   {.upper = "shared", .lower = "bits"},
                   {.upper = "random bits", .lower = "per miss"},
                   {.upper = "cycles per", .lower = "access"},
                   {.upper = "miss", .lower = "cost"}});
  const int decimals = percent_decimals(policies);
  for (const SeedResults results : policies) {
    table.add_row(policy_cells(results, decimals, opt, shows_cost));
  }
  return run_heading(run) + table.text() + class_table(policies) +
         opt_remark(run.request, opt.has_value());
}

}  // namespace dicecache
