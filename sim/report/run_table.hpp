#pragma once

#include <string>

#include "sim/report/run_summary.hpp"

namespace dicecache {

/// ", skipping 1,000 references, taking at most 500 references", or nothing for a whole trace.
std::string cut_text(const TraceCut& cut);

/// A heading, then a row for each policy with its means over the seeds.
std::string run_table(const RunSummary& run);

}  // namespace dicecache
