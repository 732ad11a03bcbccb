#pragma once

#include <cstdint>
#include <memory>

#include "hw/controller_config.hpp"
#include "sim/engine/line_store.hpp"

namespace dicecache {

/// A cache of up to 64 ways under any policy. Throws InputError for a bad one.
std::unique_ptr<LineStore> make_narrow_store(const ControllerConfig& config, std::uint64_t seed);

}  // namespace dicecache
