#include "sim/sweep/output/recommendation.hpp"

#include <algorithm>
#include <tuple>

namespace dicecache {
namespace {

/// Between equals, the smaller design wins.
auto order_by_misses(const Point* point) {
  return std::tuple(point->miss_cost.mean, point->design->state_bits);
}

auto order_by_guarantee(const Point* point) {
  return std::tuple(point->worst_case.value(), point->design->state_bits, point->miss_cost.mean);
}

}  // namespace

bool is_within(const Budget& budget, const Point& point) {
  return is_opt(point.design->policy) || (budget.allows_state_bits(point.design->state_bits) &&
                                          budget.allows_random_bits(point.random_bits_per_miss) &&
                                          budget.allows_worst_case(point.worst_case.value()));
}

Recommendation recommend(std::span<const Point> points, const Budget& budget) {
  std::vector<const Point*> candidates;
  for (const Point& point : points) {
    if (!is_opt(point.design->policy) && !point.design->is_twin && is_within(budget, point)) {
      candidates.push_back(&point);
    }
  }
  if (candidates.empty()) {
    return {};
  }
  std::ranges::stable_sort(candidates, {}, order_by_misses);
  Recommendation advice{.fewest_misses = candidates.front(), .candidates = candidates.size()};
  for (const Point* point : candidates) {
    if (point != advice.fewest_misses &&
        !differ_beyond_noise(point->miss_cost, advice.fewest_misses->miss_cost)) {
      advice.within_noise.push_back(point);
    }
    advice.lacks_seeds |=
        candidates.size() > 1 && point->design->randomized && point->misses.samples == 1;
    advice.unknown_guarantees += point->worst_case.ratio.empty() ? 1U : 0U;
    if (point->worst_case.value() &&
        (advice.best_guarantee == nullptr ||
         order_by_guarantee(point) < order_by_guarantee(advice.best_guarantee))) {
      advice.best_guarantee = point;
    }
  }
  return advice;
}

}  // namespace dicecache
