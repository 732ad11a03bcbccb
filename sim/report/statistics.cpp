#include "sim/report/statistics.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace dicecache {
namespace {

constexpr double kSignificance = 0.05;

double half_width(double squared_error, double freedom, double level) {
  return std::sqrt(squared_error) * boost::math::quantile(boost::math::complement(
                                        boost::math::students_t(freedom), level / 2));
}

double welch_term(const Estimate& estimate) {
  return estimate.squared_error == 0
             ? 0
             : std::pow(estimate.squared_error, 2) / static_cast<double>(estimate.samples - 1);
}

/// Counts are whole numbers, so a few can well be equal. All n then lie to one side of the median
/// with a chance of up to 2 in 2^n.
bool may_be_equal_by_luck(const Estimate& estimate, double level) {
  return !estimate.is_certain && estimate.squared_error == 0 &&
         std::exp2(1 - static_cast<double>(estimate.samples)) > level;
}

}  // namespace

Estimate Estimate::of(std::span<const double> samples) {
  // Equal samples can differ from their mean by rounding, which is no noise.
  if (std::ranges::min(samples) == std::ranges::max(samples)) {
    return {samples.size(), samples.front(), 0};
  }
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) {
    squares += (sample - mean) * (sample - mean);
  }
  return {samples.size(), mean, squares / (count - 1) / count};
}

std::optional<double> confidence_half_width(std::span<const double> samples) {
  const Estimate estimate = Estimate::of(samples);
  if (may_be_equal_by_luck(estimate, kSignificance)) {
    return std::nullopt;
  }
  return half_width(estimate.squared_error, static_cast<double>(samples.size() - 1), kSignificance);
}

bool differ_beyond_noise(const Estimate& one, const Estimate& other, std::size_t comparisons) {
  // Bonferroni's correction.
  const double level = kSignificance / static_cast<double>(comparisons);
  if (may_be_equal_by_luck(one, level) || may_be_equal_by_luck(other, level)) {
    return false;
  }
  const double difference = std::abs(one.mean - other.mean);
  const double squared_error = one.squared_error + other.squared_error;
  if (squared_error == 0) {
    return difference != 0;
  }
  const double freedom = std::pow(squared_error, 2) / (welch_term(one) + welch_term(other));
  return difference > half_width(squared_error, freedom, level);
}

}  // namespace dicecache
