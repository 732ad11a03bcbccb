#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "hw/base/cache_config.hpp"
#include "sim/core/reference_source.hpp"

namespace dicecache {

/// Generates `length` one-byte references from a spelling such as "zipf:lines=4096,alpha=0.9".
/// Throws InputError if it is unknown or does not fit the cache's addresses.
std::unique_ptr<ReferenceSource> open_workload(std::string_view spelling, std::uint64_t length,
                                               const CacheConfig& cache);

}  // namespace dicecache
