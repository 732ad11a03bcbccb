#pragma once

#include <span>

namespace dicecache {

/// Half the width of Student's 95% confidence interval for the mean. Needs two samples or more.
double confidence_half_width(std::span<const double> samples);

}  // namespace dicecache
