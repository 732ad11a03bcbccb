#pragma once

#include <memory>

#include "sim/core/simulation.hpp"
#include "sim/engine/levels/level.hpp"

namespace dicecache {

/// The studied cache and the levels outside it, with no clock. It is fed what passes the inner
/// levels. The outcome has the levels if the hierarchy is reported.
std::unique_ptr<Simulation> make_stack(Level studied, const Hierarchy& hierarchy);

}  // namespace dicecache
