#pragma once

#include "sim/cli/options/settings.hpp"
#include "sim/sweep/grid/grid.hpp"

namespace dicecache {

/// Every combination of the lists that can exist. Throws InputError for a value that is wrong in
/// any combination, and for a grid that is empty or over the limit.
Grid resolve_grid(const Settings& settings);

}  // namespace dicecache
