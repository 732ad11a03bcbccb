#pragma once

#include <cstdint>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// The coin that gives a bimodal policy its rare choice, for one fill in `throttle`.
inline Coin throttle_of(const Spec& spec, PolicyTraits& traits) {
  traits.coin_range = static_cast<std::uint32_t>(spec.integer("throttle", 2, 1024, 32));
  return {traits.coin_range, spec.integer("thrifty", 0, 1, 0) != 0};
}

}  // namespace dicecache
