#pragma once

#include <cstdint>

#include "hw/base/spec.hpp"
#include "hw/rng/dice.hpp"

namespace dicecache {

/// The rare choice of a bimodal policy: one fill in `throttle`, by a draw.
class Throttle {
 public:
  explicit Throttle(const Spec& spec)
      : period_(static_cast<std::uint32_t>(spec.integer("throttle", 2, 1024, 32))) {}

  bool lets_through(Dice& dice) const { return dice.draw(period_) == 0; }

 private:
  std::uint32_t period_;
};

}  // namespace dicecache
