#pragma once

#include <cstdint>

namespace dicecache {

/// One exact toss of a coin in progress. It reads the bits as a binary fraction, and stops as soon
/// as that is known to be below 1/range, which is heads, or not. That takes at most 2 on average.
class ThriftyToss {
 public:
  explicit constexpr ThriftyToss(std::uint32_t range) : range_(range) {}

  /// Returns whether this bit decides the toss. It is then heads if the bit is 0.
  constexpr bool feed(std::uint32_t bit) {
    remainder_ *= 2;
    const std::uint32_t digit = remainder_ >= range_ ? 1 : 0;
    remainder_ -= digit * range_;
    return bit != digit || remainder_ == 0;
  }

 private:
  std::uint32_t range_;
  /// Of the long division of 1 by the range.
  std::uint32_t remainder_ = 1;
};

}  // namespace dicecache
