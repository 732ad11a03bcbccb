#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "hw/controller_config.hpp"
#include "sim/engine/accel/lanes/lane_form.hpp"
#include "sim/engine/accel/multi_cache_kernel.hpp"

namespace dicecache {

/// One cache under up to kMostLanes seeds, each in a lane of a vector. `form` is its policy's.
std::unique_ptr<MultiCacheKernel> make_seed_lanes(const ControllerConfig& config,
                                                  const LaneForm& form,
                                                  std::span<const std::uint64_t> seeds);

/// How many seeds the narrowest vector that is worth using holds, or 0 if there is none such.
std::size_t narrowest_lanes();

/// About the most memory that the lines and the state of so many seeds take.
std::uint64_t seed_lanes_bytes(const CacheConfig& cache, const LaneForm& form, std::size_t seeds);

}  // namespace dicecache
