#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace dicecache {

/// The number of seeds to advise.
constexpr std::size_t kEnoughSeeds = 10;

/// What some samples say of their mean.
struct Estimate {
  std::size_t samples = 0;
  double mean = 0;
  /// The square of the mean's standard error; 0 for a single sample.
  double squared_error = 0;
  /// True if chance had no part in them. Equal samples alone do not show that.
  bool is_certain = false;

  /// Needs one sample or more.
  static Estimate of(std::span<const double> samples);
};

/// Misses for each thousand instructions.
inline double mpki(double misses, std::uint64_t instructions) {
  return 1000 * misses / static_cast<double>(instructions);
}

/// Half the width of Student's 95% confidence interval for the mean. Nothing for a single sample,
/// or for a few that are all equal.
std::optional<double> confidence_half_width(std::span<const double> samples);

/// Whether Welch's two-sided test tells the means apart, at the 5% level for so many `comparisons`
/// together. Uncertain samples that are all equal must be enough for the sign test too.
bool differ_beyond_noise(const Estimate& one, const Estimate& other, std::size_t comparisons);

}  // namespace dicecache
