#pragma once

#include <string>
#include <vector>

#include "sim/analysis/metric/metric.hpp"
#include "sim/cli/options/settings.hpp"

namespace dicecache {

struct MetricProblem {
  std::vector<std::string> names;
  metric::Matrix distance;
  metric::Points servers;
  metric::Points requests;
  metric::Matrix tasks;
  /// Empty for the harmonic walk.
  metric::Points tour;
  std::size_t start = 0;
};

/// Checks the config's values against each other. Throws InputError.
MetricProblem read_metric_problem(const Settings& settings);

}  // namespace dicecache
