#pragma once

#include <memory>
#include <string>

#include "hw/base/cache_config.hpp"
#include "sim/core/simulation.hpp"

namespace dicecache {

/// A guard draws only after an alarm. So if its guide never draws and no alarm comes, one run gives
/// the expected misses. This runs the policy through the warm-up too, to see whether that is so.
class AlarmWatch {
 public:
  static bool suits(const std::string& policy, const CacheConfig& cache);

  AlarmWatch(std::string policy, const CacheConfig& cache);

  /// The batch may hold the mark at the end of the warm-up.
  void feed(Batch batch);

  /// Throws InputError if the policy has drawn.
  void finish();

 private:
  std::string policy_;
  std::unique_ptr<Simulation> run_;
};

}  // namespace dicecache
