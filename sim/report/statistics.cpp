#include "sim/report/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace dicecache {
namespace {

constexpr double kSignificance = 0.05;

double half_width(double variance, double freedom, double level) {
  return std::sqrt(variance) * boost::math::quantile(boost::math::complement(
                                   boost::math::students_t(freedom), level / 2));
}

double welch_term(const Estimate& estimate) {
  return estimate.variance_of_mean == 0
             ? 0
             : std::pow(estimate.variance_of_mean, 2) / static_cast<double>(estimate.samples - 1);
}

/// Counts are whole numbers, so a few can well be equal. All n then lie to one side of the median
/// with a chance of up to 2 in 2^n.
bool may_be_equal_by_luck(const Estimate& estimate, double level) {
  return !estimate.is_deterministic && estimate.variance_of_mean == 0 &&
         std::exp2(1 - static_cast<double>(estimate.samples)) > level;
}

}  // namespace

Estimate Estimate::of(std::span<const double> samples, bool is_deterministic) {
  const auto [min, max] = std::ranges::minmax(samples);
  Estimate estimate{.samples = samples.size(),
                    .mean = min,
                    .min = min,
                    .max = max,
                    .is_deterministic = is_deterministic};
  // Equal samples can differ from their mean by rounding, which is no noise.
  if (min != max) {
    const auto count = static_cast<double>(samples.size());
    estimate.mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
    double squares = 0;
    for (const double sample : samples) {
      squares += (sample - estimate.mean) * (sample - estimate.mean);
    }
    estimate.variance_of_mean = squares / (count - 1) / count;
  }
  return estimate;
}

std::optional<double> Estimate::margin_of_error() const {
  if (is_deterministic || may_be_equal_by_luck(*this, kSignificance)) {
    return std::nullopt;
  }
  return half_width(variance_of_mean, static_cast<double>(samples - 1), kSignificance);
}

bool differ_beyond_noise(const Estimate& one, const Estimate& other, std::size_t comparisons) {
  // Bonferroni's correction.
  const double level = kSignificance / static_cast<double>(comparisons);
  if (may_be_equal_by_luck(one, level) || may_be_equal_by_luck(other, level)) {
    return false;
  }
  const double difference = std::abs(one.mean - other.mean);
  const double variance = one.variance_of_mean + other.variance_of_mean;
  if (variance == 0) {
    return difference != 0;
  }
  const double freedom = std::pow(variance, 2) / (welch_term(one) + welch_term(other));
  return difference > half_width(variance, freedom, level);
}

}  // namespace dicecache
