#pragma once

#include <cstdint>
#include <memory>

#include "hw/counts.hpp"
#include "sim/core/access_event.hpp"
#include "sim/engine/opt/next_uses.hpp"

namespace dicecache {

/// The cache that opt fills, once it knows the whole trace. It is given the steps in order.
class OfflineCache {
 public:
  virtual ~OfflineCache() = default;

  /// `stays` spares the line until its next use. `event` is filled in unless it is null.
  virtual void access(std::uint64_t index, const NextUses::Step& step, bool stays,
                      AccessEvent* event) = 0;
  /// As FunctionalCache::maintain().
  virtual void maintain(bool invalidates, bool whole_cache, std::uint64_t address) = 0;

  virtual void restart_counts() = 0;
  virtual Counts counts() const = 0;
};

/// For up to 64 ways, and for any number. `uses` must outlive them.
std::unique_ptr<OfflineCache> make_narrow_optimum(const CacheConfig& cache, const NextUses& uses);
std::unique_ptr<OfflineCache> make_wide_optimum(const CacheConfig& cache, const NextUses& uses);

}  // namespace dicecache
