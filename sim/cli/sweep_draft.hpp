#pragma once

#include <fmt/format.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sim/cli/options/settings.hpp"
#include "sim/cli/shape.hpp"
#include "sim/report/format.hpp"
#include "sim/sweep/grid/grid.hpp"
#include "sim/sweep/grid/ranges.hpp"

namespace dicecache {

/// Nothing if `action` throws no InputError.
template <class Action>
std::optional<std::string> objection_to(const Action& action) {
  try {
    action();
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  }
}

inline std::vector<std::string> expand_given(const OptionValue& spelling, unsigned ways) {
  return blaming(spelling.origin, [&] { return expand_spelling(spelling.text, ways); });
}

/// A grid in the making, and the limits on its size.
class GridDraft {
 public:
  /// Finding that a combination cannot exist takes time too, so those have a limit of their own.
  static constexpr std::uint64_t kMostSkips = 100'000;

  Grid& grid() { return grid_; }

  void skip(const std::string& what, const std::string& reason) {
    if (++skips_ > kMostSkips) {
      throw InputError(fmt::format(
          "more than the limit of {} combinations cannot exist, such as {}; narrow the ranges",
          with_commas(kMostSkips), what));
    }
    if (skipped_.insert(what).second) {
      grid_.skipped.push_back({what, reason});
    }
  }

  void require_within_limit(std::uint64_t designs) const {
    if (designs > RunRequest::kMaxRuns / grid_.common.seeds) {
      throw InputError(fmt::format(
          "the sweep has more than the limit of {} runs; take fewer values or seeds, or split it",
          with_commas(RunRequest::kMaxRuns)));
    }
  }

 private:
  Grid grid_;
  std::set<std::string> skipped_;
  std::uint64_t skips_ = 0;
};

/// Adds every cache that can exist, with its designs.
void add_sweep_caches(const Settings& settings, Shapes shapes, GridDraft& draft);

/// Adds the traces and workloads, and pairs each with the caches that it fits.
void add_sweep_inputs(const Settings& settings, GridDraft& draft);

}  // namespace dicecache
