#pragma once

#include <span>

#include "sim/report/json_document.hpp"
#include "sim/sweep/grid/budget.hpp"
#include "sim/sweep/grid/grid.hpp"
#include "sim/sweep/output/overall.hpp"
#include "sim/sweep/output/recommendation.hpp"

namespace dicecache {

// The parts that results.json and the report's data share.

Json budget_json(const Budget& budget);
Json capacity_json(const CacheConfig& cache);
Json pair_json(const Grid& grid, const InputCachePair& pair);
Json point_json(const Point& point, unsigned ways, const Budget& budget);
Json advice_json(const Recommendation& advice);

/// `points` are those of `overall`, and `advice` is on them.
Json overall_json(const SweepCache& cache, const Overall& overall, std::span<const Point> points,
                  const Recommendation& advice, const Budget& budget);

}  // namespace dicecache
