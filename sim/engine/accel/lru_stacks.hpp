#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "sim/engine/accel/multi_cache_kernel.hpp"

namespace dicecache {

/// How many caches one kernel of LRU stacks can be.
constexpr std::size_t kMostStackedCaches = kKeyFlags;
/// Every access rewrites a whole stack, which costs too much in a deeper one.
constexpr unsigned kMostStackedWays = 16;

bool lru_stacks_support(const CacheSetup& cache, const PolicyProfile& policy);

/// LRU caches that differ only in their ways, which must ascend.
///
/// A set with fewer ways holds the most recent of the lines that one with more holds. So a list of
/// each set's lines by recency serves them all: a request hits where the ways exceed its depth.
std::unique_ptr<MultiCacheKernel> make_lru_stacks(const CacheConfig& cache,
                                                  std::span<const unsigned> ways);

}  // namespace dicecache
