#pragma once

#include <functional>
#include <memory>

#include "hw/controller_config.hpp"
#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"

namespace dicecache {

/// The simulation that `make` gives, with its misses classified in the outcome. Its events are
/// passed on to `on_event`, which may be empty.
std::unique_ptr<Simulation> with_classification(
    const ControllerConfig& config, const EventSink& on_event,
    const std::function<std::unique_ptr<Simulation>(const EventSink&)>& make);

}  // namespace dicecache
