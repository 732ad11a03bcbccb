#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "sim/sweep/store/stored_runs.hpp"

namespace dicecache {

/// Called now and then with the simulations that are finished, of how many, and an estimate of the
/// fraction of the work that is done.
using SweepProgress = std::function<void(std::uint64_t, std::uint64_t, double)>;

/// Simulates the runs, many in each reading of an input, and stores the results after each reading.
void simulate_into_store(const Grid& grid, std::span<const GridRun> runs, RunKeys& keys,
                         Store& store, const SweepProgress& progress);

}  // namespace dicecache
