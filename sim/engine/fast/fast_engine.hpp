#pragma once

#include <cstdint>
#include <memory>

#include "hw/controller_config.hpp"
#include "sim/core/access_event.hpp"
#include "sim/core/simulation.hpp"

namespace dicecache {

/// Whether a RepeatFilter has been through the references, so that no one need look for them again.
enum class Repeats : std::uint8_t { kPresent, kDropped };

/// The controller's behaviour with no clock and no data. Throws InputError for a bad policy.
std::unique_ptr<Simulation> make_fast_simulation(const ControllerConfig& config, std::uint64_t seed,
                                                 EventSink on_event = {},
                                                 Repeats repeats = Repeats::kPresent);

}  // namespace dicecache
