#pragma once

#include <cstdint>
#include <memory>

#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"
#include "sim/engine/levels/hierarchy.hpp"

namespace dicecache {

/// A whole hierarchy in which a line that leaves a level leaves those inside it too. It is fed the
/// trace itself. The events are the studied cache's.
std::unique_ptr<Simulation> make_inclusive_hierarchy(const ControllerConfig& studied,
                                                     std::uint64_t seed, const Hierarchy& hierarchy,
                                                     const EventSink& on_event);

}  // namespace dicecache
