#pragma once

#include <functional>
#include <memory>

#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"
#include "sim/engine/levels/hierarchy.hpp"

namespace dicecache {

/// The simulation that `make` gives, with the outer levels behind it. Its events tell where it put
/// each line, and so what it asked of them. They are passed on to `on_event`, which may be empty.
std::unique_ptr<Simulation> with_outer_levels(
    const ControllerConfig& studied, const Hierarchy& hierarchy, const EventSink& on_event,
    const std::function<std::unique_ptr<Simulation>(const EventSink&)>& make);

}  // namespace dicecache
