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

  metric::Traversal traversal() const;
};

/// Checks the config's values against each other. Throws InputError.
MetricProblem read_metric_problem(const Settings& settings);

/// Throws InputError, saying how much can fit, if the analysis is sure to pass the limit.
void require_within_states(const MetricProblem& problem, std::uint64_t limit);

}  // namespace dicecache
