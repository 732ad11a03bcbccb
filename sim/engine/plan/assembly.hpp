#pragma once

#include <memory>
#include <span>

#include "sim/engine/model/hierarchy.hpp"
#include "sim/engine/plan/planner.hpp"

// Builds what the planner chose.
namespace dicecache {

/// `jobs` are those that were planned.
std::unique_ptr<SharedPass> start_pass(const PassPlan& pass, std::span<const Job* const> jobs);

/// A job that shares nothing with another. It is fed what has passed the shared levels.
std::unique_ptr<Simulation> start_alone(const Job& job);

/// Those of HierarchyConfig::shared_levels().
Caches make_shared_caches(const HierarchyConfig& hierarchy, bool takes_shortcuts);

}  // namespace dicecache
