#pragma once

#include <string>
#include <vector>

#include "sim/engine/run.hpp"
#include "sim/report/run_parameters.hpp"

namespace dicecache {

/// Where the references came from. Either `trace` and `format` or `workload` is set.
struct SourceSummary {
  std::string trace{};
  std::string format{};
  std::string workload{};
  /// all, data or instr
  std::string refs{};
};

/// A finished run: what was asked, and what came of it.
struct RunSummary {
  RunRequest request;
  SourceSummary source;
  RunReport report;
  /// The values of extra_parameters().
  std::vector<NamedValue> extra_options{};
};

}  // namespace dicecache
