#pragma once

#include <functional>
#include <memory>

#include "sim/core/access_event.hpp"
#include "sim/core/outcome.hpp"
#include "sim/core/reference.hpp"

namespace dicecache {

/// One cache with one policy and one seed, on any engine. How the references are cut into batches
/// changes no result.
class Simulation {
 public:
  virtual ~Simulation() = default;

  virtual void feed(Batch batch) = 0;

  /// Ends the warm-up: all that was fed so far is left out of the counts.
  virtual void restart_counts() = 0;

  /// Call once, last.
  virtual Outcome finish() = 0;
};

/// Starts a simulation that tells the sink of each access, unless the sink is empty.
using WatchedStart = std::function<std::unique_ptr<Simulation>(const EventSink&)>;

}  // namespace dicecache
