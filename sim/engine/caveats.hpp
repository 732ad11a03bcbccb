#pragma once

#include "sim/engine/run.hpp"

namespace dicecache {

/// Gives each result of a finished request its caveats.
void add_caveats(const RunRequest& request, bool had_program_counters, RunReport& report);

}  // namespace dicecache
