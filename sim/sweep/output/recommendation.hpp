#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/sweep/output/points.hpp"

namespace dicecache {

struct Budget {
  /// For each set, with its share of the state that all sets share.
  std::optional<std::uint64_t> state_bits{};
  /// For each miss, as measured.
  std::optional<double> random_bits{};

  bool allows(const Point& point) const;
  /// "at most 24 state bits a set and 2 random bits a miss"; empty for no limit.
  std::string text() const;
};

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
};

Recommendation recommend(std::span<const Point> points, const Budget& budget);

/// A paragraph for the terminal.
std::string recommendation_text(const Grid& grid, const InputCachePair& pair,
                                const Recommendation& advice);

}  // namespace dicecache
