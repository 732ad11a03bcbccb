#pragma once

#include <cstdint>
#include <optional>

#include "sim/analysis/ratio/model/policy_model.hpp"
#include "sim/core/work_progress.hpp"

namespace dicecache {

/// The ratio that the sequence of Raghavan and Snir's Theorem 4 tends to. Each round swaps one line
/// of `opt_ways` for a new one, always that of the round before, and repeats them all until the
/// policy holds them.
///
/// `model` must show the adversary everything. The sequence itself does not look, so the result is
/// a lower bound against an oblivious adversary. There is none if the policy learns from hits,
/// because the order within a round would then matter.
std::optional<Fraction> stubborn_rounds_ratio(PolicyModel& model, unsigned opt_ways,
                                              std::uint64_t max_states,
                                              const WorkProgress& progress = {});

}  // namespace dicecache
