#include "sim/report/guard_report.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "hw/base/text.hpp"
#include "hw/policy/registry.hpp"
#include "sim/report/format.hpp"
#include "sim/report/text_table.hpp"

namespace dicecache {

void add_guard_json(std::string_view policy, const GuardCounts& counts,
                    nlohmann::ordered_json& result) {
  if (!policy.empty() && is_guarded(policy)) {
    result["guard_alarms"] = counts.alarms;
    result["guard_fallback_misses"] = counts.fallback_misses;
    result["guard_proved_misses"] = counts.proved_misses;
  }
}

std::string guard_remark(std::span<const RunResult> seeds, bool had_warmup) {
  const std::string& policy = seeds.front().policy;
  if (!is_guarded(policy)) {
    return "";
  }
  std::uint64_t alarms = 0;
  std::uint64_t as_mark = 0;
  std::uint64_t misses = 0;
  for (const RunResult& run : seeds) {
    alarms += run.counts.guard.alarms;
    as_mark += run.counts.guard.fallback_misses;
    misses += run.counts.misses();
  }
  // An alarm in the warm-up is not counted, but may have changed what the cache holds.
  if (alarms == 0 && !had_warmup) {
    return wrapped(fmt::format("{} raised no alarm, and left every choice to {}.",
                               printable(policy), printable(find_policy(Spec(policy)).info.guide)));
  }
  return wrapped(fmt::format("{} raised {}{}{}, and served {:.1f}% of its misses as mark.",
                             printable(policy), counted(alarms, "alarm"),
                             seeds.size() == 1 ? "" : fmt::format(" in {} runs", seeds.size()),
                             had_warmup ? " after the warm-up" : "",
                             100.0 * static_cast<double>(as_mark) /
                                 static_cast<double>(std::max<std::uint64_t>(misses, 1))));
}

}  // namespace dicecache
