#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "sim/report/policy_table.hpp"
#include "sim/report/run_summary.hpp"

// Scripts depend on these documents: add keys, and never rename or drop one.
namespace dicecache {

/// The keys that every document's "cache" starts with.
nlohmann::ordered_json shape_json(const CacheConfig& cache);

nlohmann::ordered_json cache_json(const RunRequest& request);
nlohmann::ordered_json result_json(const RunRequest& request, const RunResult& result);

/// Gives `result` the keys "instructions" and "mpki", if the instructions are known.
void add_mpki_json(double misses, std::optional<std::uint64_t> instructions,
                   nlohmann::ordered_json& result);

/// Gives `source` the keys "skip" and "length", where they cut a trace.
void add_cut_json(const TraceCut& cut, nlohmann::ordered_json& source);

/// Gives `head` the key "options", unless there are none.
void add_options_json(const std::vector<NamedValue>& extra_options, nlohmann::ordered_json& head);

/// What stands before a run's results.
nlohmann::ordered_json run_head_json(const RunSummary& run);

std::string run_json(const RunSummary& run);

std::string policies_json(const CacheConfig& cache, const std::vector<PolicyListing>& listings);

}  // namespace dicecache
