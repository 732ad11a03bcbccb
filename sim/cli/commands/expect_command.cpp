#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "hw/base/text.hpp"
#include "hw/policy/guard/guarded_form.hpp"
#include "hw/policy/registry.hpp"
#include "sim/analysis/expect/expect.hpp"
#include "sim/cli/commands/command.hpp"
#include "sim/cli/commands/run_keys.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/reproduction.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/report/format.hpp"
#include "sim/report/json_document.hpp"
#include "sim/report/json_report.hpp"
#include "sim/report/levels/level_table.hpp"
#include "sim/report/run_table.hpp"
#include "sim/report/statistics.hpp"
#include "sim/report/text_table.hpp"

namespace dicecache {
namespace {

void ignore_for_expect(Settings& /*settings*/, const OptionValue& value) {
  if (value.typed) {
    throw InputError(
        "this concerns a simulation, and expect gives only the studied cache's mean misses over "
        "all draws; leave it out");
  }
}

/// The registry would suggest a name too, but it does not know `partition`.
void require_known_policy(const std::string& policy) {
  const std::vector<std::string> others = {"opt", "partition"};
  const std::string name = Spec::name_of(policy);
  const auto is_named = [&](const PolicyEntry& entry) { return entry.info.name == name; };
  if (!name.starts_with(kGuardedPrefix) && std::ranges::count(others, name) == 0 &&
      std::ranges::none_of(registered_policies(), is_named)) {
    throw InputError(unknown_policy(name, others));
  }
}

std::vector<std::string> expect_policies(const Settings& settings, const CacheConfig& cache) {
  if (settings.policies.empty() && cache.is_wide()) {
    return {"fifo", "lru", "opt"};
  }
  if (settings.policies.empty()) {
    return {"mark", "equitable", "partition", "lru", "opt"};
  }
  std::vector<std::string> policies;
  for (const OptionValue& policy : settings.policies) {
    blaming(policy.origin, [&] {
      require_known_policy(policy.text);
      check_expect_policy(policy.text, cache);
    });
    policies.push_back(policy.text);
  }
  return policies;
}

double expected_miss_rate(const Expectation& result, const ExpectReport& report) {
  return report.accesses == 0 ? 0 : Fraction(result.misses / report.accesses).get_d();
}

/// `head` has no results: it gives the cache and the source as `run` does.
std::string expect_json(const RunSummary& head, const ExpectReport& report) {
  nlohmann::ordered_json document = run_head_json(head);
  document["cache"].erase("rng");
  document["cache"].erase("memory_latency");
  for (const Expectation& result : report.results) {
    auto& json = document["results"].emplace_back();
    json["policy"] = result.policy;
    json["method"] = result.method;
    json["accesses"] = report.accesses;
    json["expected_misses"] = result.misses.get_str();
    json["expected_misses_decimal"] = result.misses.get_d();
    json["miss_rate"] = expected_miss_rate(result, report);
    if (!head.request.cache.miss_costs.regions().empty()) {
      json["expected_miss_cost"] = result.miss_cost.get_str();
      json["expected_miss_cost_decimal"] = result.miss_cost.get_d();
    }
    add_mpki_json(result.misses.get_d(), report.instructions, json);
  }
  return json_document(document);
}

std::string expect_table(const RunSummary& head, const ExpectReport& report) {
  constexpr std::size_t kLongestFraction = 24;
  const CacheConfig& cache = head.request.cache;
  TextTable table({{"", "policy", TextTable::Align::kLeft},
                   {"expected", "misses"},
                   {"miss", "rate"},
                   {"", "MPKI"},
                   {"expected", "miss cost"},
                   {"exact", "misses"}});
  for (const Expectation& result : report.results) {
    const std::string exact = result.misses.get_str();
    table.add_row(
        {printable(result.policy), fmt::format("{:.3f}", result.misses.get_d()),
         fmt::format("{:.3f}%", 100 * expected_miss_rate(result, report)),
         report.instructions
             ? fmt::format("{:.3f}", mpki(result.misses.get_d(), *report.instructions))
             : "",
         cache.miss_costs.regions().empty() ? "" : fmt::format("{:.3f}", result.miss_cost.get_d()),
         exact.size() <= kLongestFraction ? exact : "see --json"});
  }
  return fmt::format("{}, {} accesses of {}{}\n{}\n{}", shape_text(cache),
                     with_commas(report.accesses),
                     printable(head.source.trace + head.source.workload), cut_text(head.source.cut),
                     inner_levels_text(head.request.hierarchy), table.text());
}

std::string run_expectation(const Settings& settings) {
  const CacheConfig cache = resolve_cache(settings);
  const ExpectRequest request{.cache = cache,
                              .policies = expect_policies(settings, cache),
                              .warmup = settings.request.warmup,
                              .max_states = settings.analysis.max_states,
                              .hierarchy = resolve_hierarchy(settings, cache)};
  ProgressLine progress;
  const OpenedSource source =
      resolve_source(settings, cache, [&](const std::string& remark) { progress.remark(remark); });
  const ExpectReport report = expect_misses(
      request, *source.references, [&](std::uint64_t references, std::optional<double> done) {
        progress.update(references, done);
      });
  for (const std::string& caveat : report.caveats) {
    progress.remark(caveat);
  }
  RunRequest as_run = settings.request;
  as_run.cache = cache;
  as_run.hierarchy = request.hierarchy;
  const RunSummary head = summarize(expect_command(), {as_run, settings.source}, source.format,
                                    {.references = report.references, .results = {}});
  return settings.json ? expect_json(head, report) : expect_table(head, report);
}

}  // namespace

Command expect_command() {
  return {.name = "expect",
          .summary = "Compute exact expected misses on a trace, with no sampling",
          .examples = {"dicecache expect --trace app.din --policy mark,equitable,partition,lru",
                       "dicecache expect --workload uniform:lines=6 --length 200 --sets 1 --ways 4 "
                       "--policy random"},
          .takes_config = true,
          .groups = with_other_run_keys(
              {source_options(),
               shape_options(),
               write_options(),
               inner_level_options(),
               // Unlike run's other keys it would change the answer, so it is read and refused.
               {.title = "", .options = {option_named(level_options(), "inclusive")}},
               policy_options(),
               {.title = "Analysis", .options = {option_named(simulation_options(), "warmup")}},
               analysis_options(),
               output_options()},
              ignore_for_expect),
          .execute = run_expectation};
}

}  // namespace dicecache
