#include "sim/report/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

namespace dicecache {

double confidence_half_width(std::span<const double> samples) {
  const auto count = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  double squares = 0;
  for (const double sample : samples) {
    squares += (sample - mean) * (sample - mean);
  }
  const double standard_error = std::sqrt(squares / (count - 1) / count);
  return standard_error * boost::math::quantile(boost::math::students_t(count - 1), 0.975);
}

}  // namespace dicecache
