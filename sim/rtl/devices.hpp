#pragma once

#include <cstdint>

#include "sim/rtl/variants.hpp"
#include "tb/bench.hpp"

// The RTL as a bench's cache. `variant` comes from provide_variants(), and `seed` chooses what its
// registers and memories hold before reset.
namespace dicecache {

/// The RTL alone.
DeviceFactory rtl_device(const CompiledVariant& variant, std::uint64_t seed);

/// The SystemC controller drives the wires, and the RTL must match it in every cycle.
DeviceFactory lockstep_device(const CompiledVariant& variant, std::uint64_t seed,
                              const OverlapConfig& overlap);

}  // namespace dicecache
