#pragma once

#include <cstdint>

#include "sim/core/reference.hpp"
#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {

/// make_fresh_keys() for x86-64 processors with AVX2. It takes eight references a step, with the
/// halves of their addresses in vectors of their own.
KeysMade make_fresh_keys_in_halves(Batch batch, std::uint32_t line_bytes, std::uint32_t set_mask,
                                   AccessKey* keys);

}  // namespace dicecache
