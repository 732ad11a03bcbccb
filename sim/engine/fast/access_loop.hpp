#pragma once

#include <span>

#include "hw/parts/clockless_cache.hpp"
#include "sim/core/access_event.hpp"
#include "sim/engine/fast/access_queue.hpp"
#include "sim/engine/line_access.hpp"
#include "sim/engine/line_store.hpp"

namespace dicecache {

/// All that an access to a line reads or changes in the fast engine.
struct FastCache : ClocklessCache {
  EventSink on_event;
  /// Null unless another level follows.
  MissLog* log = nullptr;
};

using AccessLoop = void (*)(FastCache&, LineAccesses);

/// The loop that serves accesses, compiled for this processor's vectors. Most built-in policies
/// have one of their own, with the hooks inlined, unless events are wanted or an x86 lacks AVX2.
AccessLoop access_loop_for(const FastCache& cache);

using TagMatcher = WayMask (*)(const TagArray&, LineAccess);

/// TagArray::match(), compiled for this processor's vectors.
TagMatcher best_tag_matcher();

}  // namespace dicecache
