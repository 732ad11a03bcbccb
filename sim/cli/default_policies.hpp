#pragma once

#include <string>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/rng/rng_config.hpp"

namespace dicecache {

/// A^i halfway between Random and FIFO, as near as the ways allow.
std::string midway_ai(unsigned ways);

/// The main policies from least state to most, then LRU and OPT, without those that do not fit.
std::vector<std::string> default_policies(const CacheConfig& cache, const RngConfig& rng);

}  // namespace dicecache
