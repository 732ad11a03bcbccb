#pragma once

#include <string>
#include <vector>

#include "sim/engine/plan/job.hpp"

namespace dicecache {

/// Why the policy of some level could not work as it should.
std::vector<std::string> caveats_of(const Scenario& scenario, bool had_program_counters);

}  // namespace dicecache
