#include "sim/engine/opt/cheapest_plan.hpp"

#include <algorithm>
#include <cstdint>
#include <unordered_map>

#include "hw/base/error.hpp"
#include "sim/engine/opt/cheapest_flow.hpp"

namespace dicecache {
namespace {

std::unordered_map<std::uint32_t, Visits> visits_by_set(const NextUses& uses,
                                                        const CacheConfig& cache) {
  std::unordered_map<std::uint32_t, Visits> sets;
  std::uint64_t index = 0;
  for (const NextUses::Step& step : uses.steps()) {
    if (step.is_access()) {
      Visits& visits = sets[cache.set_of(uses.line_address(step))];
      if (!visits.empty() && uses.steps()[visits.back()].next_use == index) {
        visits.back() = index;
      } else {
        visits.push_back(index);
      }
    }
    ++index;
  }
  return sets;
}

}  // namespace

std::vector<bool> plan_cheapest(const NextUses& uses, const CacheConfig& cache) {
  std::vector<bool> stays(uses.steps().size());
  if (cache.miss_costs.regions().empty() || cache.ways == 1) {
    return stays;
  }
  const auto cost_of = [&](std::uint64_t step) {
    return cache.miss_costs.of(uses.line_address(uses.steps()[step]));
  };
  for (const auto& [set, visits] : visits_by_set(uses, cache)) {
    if (std::ranges::adjacent_find(visits, std::ranges::not_equal_to{}, cost_of) == visits.end()) {
      continue;
    }
    if (visits.size() > kMostVisits) {
      throw InputError(
          "one set changes line over 2^28 times, the limit for opt with miss costs; leave opt out "
          "or shorten the trace");
    }
    if constexpr (DICECACHE_HAS_LEMON) {
      plan_set(uses, cache, visits, stays);
    } else {
      throw EnvironmentError(
          "opt with miss costs needs LEMON, and this dicecache was built without it; leave opt "
          "out, or install that library and build again");
    }
  }
  return stays;
}

}  // namespace dicecache
