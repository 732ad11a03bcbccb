#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "sim/report/seed_summary.hpp"

namespace dicecache {

/// Adds the guard's counts if the policy has one.
void add_guard_json(std::string_view policy, const GuardCounts& counts,
                    nlohmann::ordered_json& result);

/// A sentence on what the guard did in these runs of one policy; empty if it has none.
std::string guard_remark(const SeedSummary& runs, bool had_warmup);

}  // namespace dicecache
