#pragma once

#include <string>
#include <vector>

#include "sim/report/policy_table.hpp"
#include "sim/report/run_summary.hpp"

// Scripts depend on these documents: add keys, and never rename or drop one.
namespace dicecache {

std::string run_json(const RunSummary& run);

std::string policies_json(const CacheConfig& cache, const std::vector<PolicyListing>& listings);

}  // namespace dicecache
