#include "sim/sweep/output/points.hpp"

#include <algorithm>

namespace dicecache {

Point summarize_seeds(const Design& design, std::span<const Counts> by_seed) {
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
  if (design.randomized && misses.size() > 1) {
    point.misses_interval = confidence_half_width(misses);
  }
  if (point.misses.mean > 0) {
    point.random_bits_per_miss =
        random_bits / static_cast<double>(by_seed.size()) / point.misses.mean;
  }
  return point;
}

void compare_with_opt(std::vector<Point>& points, bool weighs_misses) {
  const auto opt =
      std::ranges::find_if(points, [](const Point& point) { return is_opt(point.design->policy); });
  if (opt == points.end() || opt->misses.mean == 0) {
    return;
  }
  for (Point& point : points) {
    (weighs_misses ? point.cost_over_opt : point.misses_over_opt) =
        point.miss_cost.mean / opt->miss_cost.mean;
  }
}

}  // namespace dicecache
