#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "sim/engine/opt/next_uses.hpp"

namespace dicecache {

/// The last step of each run of accesses that a set sees to one line, in order.
using Visits = std::vector<std::uint64_t>;

/// LEMON numbers arcs with an int, and its residual graph has six for each visit.
inline constexpr std::size_t kMostVisits = std::size_t{1} << 28U;

/// Marks in `stays` the visits to one set whose line must stay. It exists only where LEMON does.
/// `on_share` is told now and then how much is done, and last of all 1.
void plan_set(const NextUses& uses, const CacheConfig& cache, const Visits& visits,
              std::vector<bool>& stays, const std::function<void(double)>& on_share);

}  // namespace dicecache
