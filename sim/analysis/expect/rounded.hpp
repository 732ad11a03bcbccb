#pragma once

#include <cstdint>
#include <limits>

#include "sim/analysis/fraction.hpp"

namespace dicecache {

/// A floating-point number that is not negative, with a bound on its distance from the true one.
/// Each operation adds what it may have rounded away, so the bound holds for any computation.
class Rounded {
 public:
  Rounded() = default;
  explicit Rounded(std::uint64_t whole) : value_(static_cast<long double>(whole)) {}

  /// GMP truncates to a double, and may give 0 for what is too small for one.
  explicit Rounded(const Fraction& exact) : value_(exact.get_d()) {
    settle(value_ * std::numeric_limits<double>::epsilon());
  }

  Rounded& operator+=(const Rounded& other) {
    value_ += other.value_;
    settle(error_ + other.error_);
    return *this;
  }

  friend Rounded operator*(Rounded left, const Rounded& right) {
    const long double inherited =
        (left.value_ * right.error_) + (left.error_ * (right.value_ + right.error_));
    left.value_ *= right.value_;
    left.settle(inherited);
    return left;
  }

  friend Rounded operator*(const Rounded& left, std::uint64_t whole) {
    return left * Rounded(whole);
  }

  friend Rounded operator/(Rounded left, std::uint64_t whole) {
    const auto divisor = static_cast<long double>(whole);
    left.value_ /= divisor;
    left.settle(left.error_ / divisor);
    return left;
  }

  double value() const { return static_cast<double>(value_); }

  /// Of value(), and of any decimal that reads back as it: each of those two steps loses at most
  /// half of a double's last place. The bound itself may be rounded in the same two ways.
  double error() const {
    constexpr long double kLastPlace = std::numeric_limits<double>::epsilon();
    return static_cast<double>((error_ + (value_ * kLastPlace)) * (1 + (4 * kLastPlace)));
  }

 private:
  // The error grows with the square of a trace's length, so a double's 53 bits would be too few.
  static_assert(std::numeric_limits<long double>::digits >= 64);
  /// The most that one operation rounds away, relative to its result.
  static constexpr long double kRounding = 0x1p-64L;
  /// Makes up for the handful of roundings in working out a bound.
  static constexpr long double kSafety = 1 + (16 * kRounding);
  /// No value or bound lies between 0 and this, so no product of two underflows.
  static constexpr long double kTiny = 0x1p-500L;

  /// After an operation whose operands' errors come to `inherited` in its result.
  void settle(long double inherited) {
    error_ = (inherited + (value_ * kRounding) + kTiny) * kSafety;
    if (value_ < kTiny) {
      value_ = 0;
    }
  }

  long double value_ = 0;
  long double error_ = 0;
};

}  // namespace dicecache
