#pragma once

#include <memory>

#include "hw/base/cache_config.hpp"
#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"
#include "sim/core/work_progress.hpp"

namespace dicecache {

/// Belady's offline optimum: each set evicts the line that is needed latest, the lowest way among
/// equals, and always allocates. It stores what it is fed and does the work in finish().
/// Where miss costs differ it spares the lines that plan_cheapest() keeps, for the least cost.
std::unique_ptr<Simulation> make_opt_simulation(const CacheConfig& cache, EventSink on_event = {},
                                                WorkProgress progress = {});

}  // namespace dicecache
