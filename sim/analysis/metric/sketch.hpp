#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

#include "sim/analysis/fraction.hpp"

namespace dicecache::metric {

/// A fraction in constant space. A double with a bound on its error tells its sign, and its residue
/// modulo a prime tells it from other fractions: equal ones have equal residues, however they
/// arose.
class Sketch {
 public:
  Sketch() = default;

  explicit Sketch(const Fraction& exact) : value_(exact.get_d()), error_(rounding_of(value_)) {
    const mpz_class prime(kPrime);
    mpz_class inverse;
    if (mpz_invert(inverse.get_mpz_t(), exact.get_den_mpz_t(), prime.get_mpz_t()) == 0) {
      error_ = std::numeric_limits<double>::infinity();
      return;
    }
    residue_ = times(mpz_fdiv_ui(exact.get_num_mpz_t(), kPrime), inverse.get_ui());
  }

  /// All three are false where rounding has hidden the sign.
  bool is_zero() const { return value_ == 0 && error_ == 0; }
  bool is_negative() const { return value_ < -error_; }
  bool is_positive() const { return value_ > error_; }

  std::uint64_t residue() const { return residue_; }

  Sketch operator-(const Sketch& other) const {
    const Sketch result(value_ - other.value_, error_ + other.error_,
                        (residue_ + kPrime - other.residue_) % kPrime);
    const bool is_tie = result.residue_ == 0 && std::isfinite(result.error_) &&
                        std::abs(result.value_) <= result.error_;
    return is_tie ? Sketch() : result;
  }

  Sketch operator*(const Sketch& other) const {
    return {value_ * other.value_,
            std::abs(value_) * other.error_ + (std::abs(other.value_) + other.error_) * error_,
            times(residue_, other.residue_)};
  }

 private:
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61U) - 1;

  Sketch(double value, double inherited_error, std::uint64_t residue)
      : value_(value),
        error_(inherited_error + rounding_of(inherited_error) + rounding_of(value)),
        residue_(residue) {}

  static double rounding_of(double value) {
    return 4 * std::numeric_limits<double>::epsilon() * std::abs(value);
  }

  static std::uint64_t times(std::uint64_t one, std::uint64_t other) {
    return static_cast<std::uint64_t>(static_cast<__uint128_t>(one) * other % kPrime);
  }

  double value_ = 0;
  double error_ = 0;
  std::uint64_t residue_ = 0;
};

}  // namespace dicecache::metric
