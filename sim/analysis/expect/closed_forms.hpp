#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "hw/base/cache_config.hpp"
#include "sim/analysis/expect/model.hpp"

namespace dicecache {

/// For mark, partition and every Equitable but the guided one; null for any other policy.
std::unique_ptr<ExpectationModel> make_closed_form(const std::string& policy,
                                                   const CacheConfig& cache,
                                                   std::uint64_t max_states);

}  // namespace dicecache
