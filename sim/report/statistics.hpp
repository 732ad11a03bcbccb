#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace dicecache {

/// What some samples say of their mean.
struct Estimate {
  std::size_t samples = 0;
  double mean = 0;
  /// The square of the mean's standard error; 0 for a single sample.
  double squared_error = 0;

  /// Needs one sample or more.
  static Estimate of(std::span<const double> samples);
};

/// Misses for each thousand instructions.
inline double mpki(double misses, std::uint64_t instructions) {
  return 1000 * misses / static_cast<double>(instructions);
}

/// Half the width of Student's 95% confidence interval for the mean. Needs two samples or more.
double confidence_half_width(std::span<const double> samples);

/// Whether Welch's two-sided test tells the means apart at the 5% level.
bool differ_beyond_noise(const Estimate& one, const Estimate& other);

}  // namespace dicecache
