#pragma once

#include <optional>
#include <string>

#include "sim/cli/progress/pace.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/engine/run.hpp"

namespace dicecache {

/// Makes the one remark that a long run on a clocked engine gets: how long it will take, and what
/// the fast engine would give.
class LongRunWatch {
 public:
  /// The line must outlive it.
  LongRunWatch(const RunRequest& request, ProgressLine& line);

  void update(std::optional<double> fraction_done);

 private:
  std::optional<std::string> forecast(double seconds_so_far) const;

  ProgressLine* line_;
  bool is_watching_;
  Engine engine_;
  std::string advice_;
  std::optional<Instant> start_;
  Pace pace_;
};

}  // namespace dicecache
