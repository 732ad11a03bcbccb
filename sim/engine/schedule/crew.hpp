#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/fast/fast_engine.hpp"
#include "sim/engine/joint/joint_simulation.hpp"
#include "sim/engine/schedule/job.hpp"

namespace dicecache {

/// Jobs without a clock that one simulation carries out.
struct Crew {
  enum class Kind : std::uint8_t { kOneJob, kLruStacks, kSeedLanes };

  Kind kind = Kind::kOneJob;
  /// Their places in the list of jobs, in the order of the simulation's outcomes.
  std::vector<std::size_t> members{};

  std::unique_ptr<JointSimulation> start(std::span<const Job* const> jobs, Repeats repeats) const;
};

/// Puts each job in one crew: LRU caches that differ only in their ways go together, and so do the
/// seeds of a policy that has a form for vectors. Seeds are split so that all threads have work.
std::vector<Crew> form_crews(std::span<const Job* const> jobs, unsigned threads);

}  // namespace dicecache
