#include "sim/sweep/output/points.hpp"

#include <algorithm>

namespace dicecache {

Point summarize_seeds(const Design& design, std::span<const Counts> by_seed, bool had_warmup) {
  std::vector<double> misses;
  std::vector<double> costs;
  double random_bits = 0;
  std::uint64_t accesses = 0;
  for (const Counts& counts : by_seed) {
    misses.push_back(static_cast<double>(counts.misses()));
    costs.push_back(static_cast<double>(counts.miss_cost));
    random_bits += static_cast<double>(counts.random_bits);
    accesses += counts.accesses();
  }
  const auto [fewest, most] = std::ranges::minmax(by_seed, {}, &Counts::misses);
  Point point{.design = &design,
              .accesses = (accesses + (by_seed.size() / 2)) / by_seed.size(),
              .misses = Estimate::of(misses),
              .miss_cost = Estimate::of(costs),
              .miss_cost_by_seed = costs,
              .fewest_misses = fewest.misses(),
              .most_misses = most.misses()};
  // A run that drew nothing is the same under every seed. Draws in a warm-up are not counted.
  point.misses.is_certain = point.miss_cost.is_certain =
      !design.randomized || (random_bits == 0 && !had_warmup);
  if (!point.misses.is_certain) {
    point.misses_interval = confidence_half_width(misses);
  }
  if (point.misses.mean > 0) {
    point.random_bits_per_miss =
        random_bits / static_cast<double>(by_seed.size()) / point.misses.mean;
  }
  return point;
}

void compare_with_opt(std::vector<Point>& points, std::string_view input, bool weighs_misses) {
  const auto opt =
      std::ranges::find_if(points, [](const Point& point) { return is_opt(point.design->policy); });
  if (opt == points.end()) {
    return;
  }
  for (Point& point : points) {
    if (opt->misses.mean != 0) {
      (weighs_misses ? point.cost_over_opt : point.misses_over_opt) =
          point.miss_cost.mean / opt->miss_cost.mean;
    }
    // The ratio is a rounded fraction.
    constexpr double kRounding = 1 + 1e-12;
    const std::optional<double> ratio = point.worst_case.value();
    if (ratio && point.miss_cost.mean > kRounding * *ratio * opt->miss_cost.mean) {
      point.beyond_ratio = point.miss_cost.mean - (*ratio * opt->miss_cost.mean);
      point.beyond_ratio_on = input;
    }
  }
}

}  // namespace dicecache
