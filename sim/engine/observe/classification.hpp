#pragma once

#include <memory>

#include "sim/core/simulation.hpp"
#include "sim/engine/observe/classifier.hpp"

namespace dicecache {

/// The simulation that `make` gives, with its misses classified in the outcome. Its events are
/// passed on to `on_event`, which may be empty.
std::unique_ptr<Simulation> with_classification(const CacheConfig& cache, Classifier::Order order,
                                                const EventSink& on_event,
                                                const WatchedStart& make);

}  // namespace dicecache
