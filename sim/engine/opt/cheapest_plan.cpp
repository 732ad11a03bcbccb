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

bool needs_plan(const CacheConfig& cache) {
  return !cache.miss_costs.regions().empty() && cache.ways > 1;
}

}  // namespace

std::optional<std::string> obstacle_to_opt(const CacheConfig& cache) {
  if constexpr (!DICECACHE_HAS_LEMON) {
    if (needs_plan(cache)) {
      return "opt with miss costs needs LEMON, and this dicecache was built without it; install "
             "that library and build again";
    }
  }
  return std::nullopt;
}

std::vector<bool> plan_cheapest(const NextUses& uses, const CacheConfig& cache,
                                const WorkProgress& progress) {
  std::vector<bool> stays(uses.steps().size());
  if (!needs_plan(cache)) {
    return stays;
  }
  if (const std::optional<std::string> obstacle = obstacle_to_opt(cache)) {
    throw EnvironmentError(*obstacle);
  }
  const auto cost_of = [&](std::uint64_t step) {
    return cache.miss_costs.of(uses.line_address(uses.steps()[step]));
  };
  constexpr std::string_view kStep = "planning opt's cheapest misses";
  tell(progress, {.name = kStep});
  std::unordered_map<std::uint32_t, Visits> sets = visits_by_set(uses, cache);
  std::erase_if(sets, [&](const auto& set) {
    const Visits& visits = set.second;
    return std::ranges::adjacent_find(visits, std::ranges::not_equal_to{}, cost_of) == visits.end();
  });
  double all_visits = 0;
  for (const auto& set : sets) {
    all_visits += static_cast<double>(set.second.size());
  }
  double planned = 0;
  for (const auto& set : sets) {
    const Visits& visits = set.second;
    const auto size = static_cast<double>(visits.size());
    if (visits.size() > kMostVisits) {
      throw InputError(
          "one set changes line over 2^28 times, the limit for opt with miss costs; leave opt out "
          "or shorten the trace");
    }
    if constexpr (DICECACHE_HAS_LEMON) {
      plan_set(uses, cache, visits, stays, [&](double share) {
        tell(progress, {.name = kStep, .fraction_done = (planned + (share * size)) / all_visits});
      });
    }
    planned += size;
  }
  return stays;
}

}  // namespace dicecache
