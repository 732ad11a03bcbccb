#pragma once

#include <memory>
#include <vector>

#include "sim/core/outcome.hpp"
#include "sim/core/reference.hpp"
#include "sim/core/simulation.hpp"
#include "sim/engine/fast/key_queue.hpp"
#include "sim/engine/joint/cache_bank.hpp"

namespace dicecache {

/// As Simulation, for one or more runs.
class JointSimulation {
 public:
  virtual ~JointSimulation() = default;

  virtual void feed(Batch batch) = 0;
  virtual void restart_counts() = 0;
  /// One for each run.
  virtual std::vector<Outcome> finish() = 0;
};

std::unique_ptr<JointSimulation> as_joint(std::unique_ptr<Simulation> alone);

/// Feeds a bank of caches with the lines and sets of `cache`. With Mode::kFlagAll each outcome has
/// the counts of a last level too, which must write back.
std::unique_ptr<JointSimulation> simulate_bank(std::unique_ptr<CacheBank> bank,
                                               const CacheConfig& cache, KeyQueue::Mode mode);

}  // namespace dicecache
