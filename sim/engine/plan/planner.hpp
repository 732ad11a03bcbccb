#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sim/engine/accel/lanes/lane_form.hpp"
#include "sim/engine/accel/multi_cache_kernel.hpp"
#include "sim/engine/plan/job.hpp"

// The one place that chooses shortcuts.
namespace dicecache {

/// Jobs that one pass over the references carries out.
struct PassPlan {
  /// Their places in the list of jobs, in the order of the pass's outcomes.
  std::vector<std::size_t> jobs;
  /// The first one's studied cache. With `shares_filter`, whoever feeds the pass drops the repeats.
  CacheSetup cache;
  /// With `seed_lanes`.
  std::optional<LaneForm> lanes{};
};

/// Puts each job in one pass: LRU caches that differ only in their ways go together, and so do the
/// seeds of a policy that has a form for vectors. Seeds are split so that all threads have work.
std::vector<PassPlan> plan_passes(std::span<const Job* const> jobs, unsigned threads);

using KernelMaker = std::function<std::unique_ptr<MultiCacheKernel>(const ControllerConfig&)>;

/// Whether the kernel that `make` gives for one set and seed 1 does as the policy's own code, on a
/// short trace. A kernel that does not is never chosen, so an edit to a policy's rules takes
/// effect.
bool follows_own_code(ControllerConfig config, const KernelMaker& make);

/// A level's role in its hierarchy, and the shortcuts that it can take by itself.
CacheSetup plan_cache(const HierarchyConfig& hierarchy, const LevelConfig& level,
                      const PolicyTraits& policy, bool takes_shortcuts);

/// The same for the studied cache of a job.
CacheSetup plan_cache(const Job& job);

}  // namespace dicecache
