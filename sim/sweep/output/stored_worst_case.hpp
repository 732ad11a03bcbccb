#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "sim/sweep/output/worst_case.hpp"
#include "sim/sweep/store/store.hpp"

namespace dicecache {

/// A design's worst case: by a theorem, from the store, or computed and then stored. `max_states`
/// bounds the computation, of which `working` is told.
WorstCase stored_worst_case(Store& store, const Design& design, const SweepCache& swept,
                            std::uint64_t max_states,
                            const std::function<void(const std::string&)>& working);

}  // namespace dicecache
