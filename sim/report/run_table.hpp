#pragma once

#include <string>

#include "sim/report/run_summary.hpp"

namespace dicecache {

/// A heading, then a row for each policy with its means over the seeds.
std::string run_table(const RunSummary& run);

}  // namespace dicecache
