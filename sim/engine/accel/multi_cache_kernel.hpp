#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/model/cache.hpp"

namespace dicecache {

/// What one cache of a kernel did since its counts started.
struct KernelCounts {
  ByFlags misses{};
  std::uint64_t evictions = 0;
  /// As if it wrote back.
  std::uint64_t writebacks = 0;
  std::uint64_t dirty_at_end = 0;
  std::uint64_t random_bits = 0;
  double entropy_bits = 0;
};

/// An accelerator: caches with the same lines and sets, which serve each access together for much
/// less than the sum of their times. It has a second form of their policy's rules, made for
/// vectors.
class MultiCacheKernel {
 public:
  /// What all kernels ask of a cache. It names what they know, so that anything new fails it.
  static bool knows(const CacheSetup& cache) {
    const CacheRole known{.miss_order = cache.role.miss_order,
                          .is_reported = cache.role.is_reported};
    return cache.shortcuts.drops_repeats && cache.role == known && is_conventional(cache.config) &&
           cache.config.miss_costs.regions().empty() &&
           cache.config.line_bytes >= kShortestFlaggedLine;
  }

  virtual ~MultiCacheKernel() = default;

  virtual void serve(std::span<const LineKey> keys) = 0;
  /// Serves a write-back or an invalidation.
  virtual void maintain(const Reference& request) = 0;
  virtual void restart_counts() = 0;
  /// One for each cache.
  virtual std::vector<KernelCounts> counts() = 0;
};

/// As Simulation, for one or more runs.
class SharedPass {
 public:
  virtual ~SharedPass() = default;

  virtual void feed(Batch batch) = 0;
  virtual void restart_counts() = 0;
  /// One for each run.
  virtual std::vector<Outcome> finish() = 0;
};

/// `cache` is any of the kernel's. This pass may be fed more after finish().
std::unique_ptr<SharedPass> pass_through(std::unique_ptr<MultiCacheKernel> kernel,
                                         const CacheSetup& cache);

}  // namespace dicecache
