#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "hw/base/cache_config.hpp"
#include "sim/analysis/expect/model.hpp"

namespace dicecache {

/// Carries each set's distribution over states through the policy's own code.
/// `max_states` bounds the sum over all sets.
std::unique_ptr<ExpectationModel> make_state_distribution(const std::string& policy,
                                                          const CacheConfig& cache,
                                                          std::uint64_t max_states);

}  // namespace dicecache
