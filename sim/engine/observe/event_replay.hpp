#pragma once

#include <memory>

#include "sim/engine/model/hierarchy.hpp"

namespace dicecache {

/// The clocked engine that `make` gives, among other levels. Its events choose the ways of a Cache,
/// which so knows what the engine asked of the next level, and whose counts must come out the same.
/// They are passed on to `on_event`, which may be empty.
std::unique_ptr<Simulation> with_event_replay(const CacheSetup& cache, bool flushes_set,
                                              const Surround& surround, const EventSink& on_event,
                                              const WatchedStart& make);

}  // namespace dicecache
