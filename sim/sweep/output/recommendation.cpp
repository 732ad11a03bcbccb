#include "sim/sweep/output/recommendation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "hw/base/text.hpp"
#include "sim/report/format.hpp"
#include "sim/report/text_table.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kRemarkIndent = 4;

/// Between equals, the smaller design wins.
auto order_by_misses(const Point* point) {
  return std::tuple(point->miss_cost.mean, point->design->state_bits);
}

auto order_by_guarantee(const Point* point) {
  return std::tuple(point->worst_case.value(), point->design->state_bits, point->miss_cost.mean);
}

std::string design_name(const Grid& grid, const Design& design) {
  const bool names_generator = grid.has_several_generators && design.randomized;
  return printable(design.policy) + (names_generator ? " on " + design.rng.spelling() : "");
}

std::string fewest_misses_line(const Grid& grid, const Point& best) {
  std::string text = fmt::format("  fewest misses:   {}, {:.2f}%", design_name(grid, *best.design),
                                 100 * best.rate_of(best.misses.mean));
  if (best.misses_interval) {
    text += fmt::format(" +/-{:.2f}%", 100 * best.rate_of(*best.misses_interval));
  }
  text += best.misses_over_opt ? fmt::format(", {:.2f} times OPT\n", *best.misses_over_opt) : "\n";
  return text;
}

std::string least_cost_line(const Grid& grid, const Point& best) {
  return fmt::format(
      "  least cost:      {}, {:.0f}{}\n", design_name(grid, *best.design), best.miss_cost.mean,
      best.cost_over_opt ? fmt::format(", {:.2f} times OPT", *best.cost_over_opt) : "");
}

std::string misses_text(const Grid& grid, const Recommendation& advice) {
  constexpr std::size_t kMostNamed = 6;
  const Point& best = *advice.fewest_misses;
  std::string text =
      grid.weighs_misses() ? least_cost_line(grid, best) : fewest_misses_line(grid, best);
  std::vector<std::string> rivals;
  for (const Point* rival : advice.within_noise) {
    if (rivals.size() == kMostNamed) {
      rivals.push_back(fmt::format("and {} more", advice.within_noise.size() - kMostNamed));
      break;
    }
    rivals.push_back(design_name(grid, *rival->design));
  }
  if (!rivals.empty()) {
    text += wrapped("Equal, or within the noise: " + join(rivals, ", ") + ".", kRemarkIndent);
  }
  if (advice.lacks_seeds) {
    text += wrapped("One seed cannot tell a difference from noise; try --seeds 10.", kRemarkIndent);
  }
  return text;
}

std::string guarantee_text(const Grid& grid, const Recommendation& advice) {
  std::string text = "  best guarantee:  none is known to be bounded\n";
  if (const Point* best = advice.best_guarantee) {
    const WorstCase& worst = best->worst_case;
    text = fmt::format("  best guarantee:  {}, at worst {:.2f} times OPT ({}, {})\n",
                       design_name(grid, *best->design), worst.value().value_or(0),
                       worst.exact ? "exact" : "an upper bound",
                       worst.source == WorstCase::Source::kTheorem ? "by a theorem" : "computed");
  }
  if (advice.unknown_guarantees != 0) {
    text += wrapped(fmt::format("The worst case of {} is unknown.",
                                counted(advice.unknown_guarantees, "design")),
                    kRemarkIndent);
  }
  return text;
}

}  // namespace

bool Budget::allows(const Point& point) const {
  return (!state_bits || point.design->state_bits <= *state_bits) &&
         (!random_bits || point.random_bits_per_miss <= *random_bits);
}

std::string Budget::text() const {
  std::vector<std::string> limits;
  if (state_bits) {
    limits.push_back(counted(*state_bits, "state bit") + " a set");
  }
  if (random_bits) {
    limits.push_back(
        fmt::format("{} random bit{} a miss", *random_bits, *random_bits == 1 ? "" : "s"));
  }
  return limits.empty() ? "" : "at most " + join(limits, " and ");
}

Recommendation recommend(std::span<const Point> points, const Budget& budget) {
  std::vector<const Point*> candidates;
  for (const Point& point : points) {
    if (!is_opt(point.design->policy) && !point.design->is_twin && budget.allows(point)) {
      candidates.push_back(&point);
    }
  }
  if (candidates.empty()) {
    return {};
  }
  std::ranges::stable_sort(candidates, {}, order_by_misses);
  Recommendation advice{.fewest_misses = candidates.front()};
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

std::string recommendation_text(const Grid& grid, const InputCachePair& pair,
                                const Recommendation& advice) {
  const std::string heading = fmt::format("{}, {}\n", printable(grid.input_of(pair).name),
                                          shape_text(grid.cache_of(pair).config));
  if (advice.fewest_misses == nullptr) {
    return heading + "  no policy to recommend: each is opt, or is over the budget\n";
  }
  return heading + misses_text(grid, advice) + guarantee_text(grid, advice);
}

}  // namespace dicecache
