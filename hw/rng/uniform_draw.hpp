#pragma once

#include <cstdint>

namespace dicecache {

/// One exactly uniform draw in progress, by Lumbroso's Fast Dice Roller, which on average takes
/// the fewest bits possible. `value` is always uniform below `span`; a rejected value is not thrown
/// away but kept as the start of the next try.
class UniformDraw {
 public:
  explicit constexpr UniformDraw(std::uint32_t range) : range_(range) {}

  /// Appends bits and returns whether the draw is decided. Several bits may come at once only if
  /// the span reaches the range no sooner than with the last of them.
  constexpr bool feed(std::uint32_t bits, unsigned count = 1) {
    span_ <<= count;
    value_ = (value_ << count) | bits;
    if (span_ < range_) {
      return false;
    }
    if (value_ < range_) {
      return true;
    }
    span_ -= range_;
    value_ -= range_;
    return false;
  }

  constexpr std::uint32_t value() const { return value_; }

 private:
  std::uint32_t range_;
  std::uint32_t span_ = 1;
  std::uint32_t value_ = 0;
};

}  // namespace dicecache
