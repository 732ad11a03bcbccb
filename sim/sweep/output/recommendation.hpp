#pragma once

#include <span>
#include <vector>

#include "sim/sweep/grid/budget.hpp"
#include "sim/sweep/output/points.hpp"

namespace dicecache {

/// True for opt, which is only there to compare with.
bool is_within(const Budget& budget, const Point& point);

/// Which of a pair's designs to build. It points into the pair's points.
struct Recommendation {
  /// Weighed by their costs. Null when no design is inside the budget.
  const Point* fewest_misses = nullptr;
  /// Those that the seeds cannot tell from it.
  std::vector<const Point*> within_noise{};
  /// Whether a randomized design was compared on a single seed.
  bool lacks_seeds = false;
  /// Null when none has a known, finite ratio.
  const Point* best_guarantee = nullptr;
  std::size_t unknown_guarantees = 0;
  /// How many were inside the budget.
  std::size_t candidates = 0;
};

Recommendation recommend(std::span<const Point> points, const Budget& budget);

}  // namespace dicecache
