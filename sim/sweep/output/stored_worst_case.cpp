#include "sim/sweep/output/stored_worst_case.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sim/report/format.hpp"
#include "sim/report/json_document.hpp"

namespace dicecache {

WorstCase stored_worst_case(Store& store, const Design& design, const SweepCache& swept,
                            std::uint64_t max_states,
                            const std::function<void(const std::string&)>& working) {
  const CacheConfig& cache = swept.config;
  if (!has_guarantees(design, swept)) {
    return {};
  }
  if (WorstCase known = worst_case_by_theorem(design.policy, cache.ways); !known.ratio.empty()) {
    return known;
  }
  const Digest key = Digest::of_text(
      fmt::format("ratio ways={} max-states={} policy={}", cache.ways, max_states, design.policy));
  if (const std::optional<std::string> text = store.find(key)) {
    const nlohmann::json value = parse_json(*text);
    const std::string ratio = value.at("ratio");
    return ratio.empty() ? WorstCase{}
                         : WorstCase{WorstCase::Source::kComputed, ratio, value.at("exact")};
  }
  working(fmt::format("computing the worst case of {} at {}", printable(design.policy),
                      counted(cache.ways, "way")));
  WorstCase computed = compute_worst_case(design.policy, cache.ways, max_states);
  store.add(key, nlohmann::json{{"ratio", computed.ratio}, {"exact", computed.exact}}.dump());
  return computed;
}

}  // namespace dicecache
