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
  double min = 0;
  double max = 0;
  /// The square of the standard error; 0 for a single sample.
  double variance_of_mean = 0;
  /// True if chance had no part in them. Equal samples alone do not show that.
  bool is_deterministic = false;

  /// Needs one sample or more.
  static Estimate of(std::span<const double> samples, bool is_deterministic);

  /// Half the width of Student's 95% confidence interval for the mean. Nothing if it is
  /// deterministic, for a single sample, or for a few that are all equal.
  std::optional<double> margin_of_error() const;
};

/// Misses for each thousand instructions.
inline double mpki(double misses, std::uint64_t instructions) {
  return 1000 * misses / static_cast<double>(instructions);
}

/// Whether Welch's two-sided test tells the means apart, at the 5% level for so many `comparisons`
/// together. Random samples that are all equal must be enough for the sign test too.
bool differ_beyond_noise(const Estimate& one, const Estimate& other, std::size_t comparisons);

}  // namespace dicecache
