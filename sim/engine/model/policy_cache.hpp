#pragma once

#include <cstdint>
#include <memory>

#include "hw/controller_config.hpp"
#include "sim/engine/model/cache.hpp"

namespace dicecache {

/// A cache of any shape under an online policy. Throws InputError for a bad one.
std::unique_ptr<Cache> make_policy_cache(CacheSetup setup, const ControllerConfig& controller,
                                         std::uint64_t seed);

/// The same by the policy's wide form, whatever the ways.
std::unique_ptr<Cache> make_wide_cache(CacheSetup setup, const ControllerConfig& controller,
                                       std::uint64_t seed);

}  // namespace dicecache
