#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "hw/base/cache_config.hpp"
#include "sim/engine/joint/cache_bank.hpp"

namespace dicecache {

/// How many caches one bank of LRU stacks can be.
constexpr std::size_t kMostStackedCaches = kKeyFlags;
/// Every access rewrites a whole stack, which costs too much in a deeper one.
constexpr unsigned kMostStackedWays = 16;

/// LRU caches that differ only in their ways, which must ascend. The sets are a power of two.
///
/// A set with fewer ways holds the most recent of the lines that one with more holds. So a list of
/// each set's lines by recency serves them all: a request hits where the ways exceed its depth.
std::unique_ptr<CacheBank> make_lru_stacks(const CacheConfig& cache,
                                           std::span<const unsigned> ways);

}  // namespace dicecache
