#pragma once

#include <string>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/rng/rng_config.hpp"

namespace dicecache {

/// The main policies from least state to most, then LRU and OPT, without those that do not fit.
std::vector<std::string> default_policies(const CacheConfig& cache, const RngConfig& rng);

}  // namespace dicecache
