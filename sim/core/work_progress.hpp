#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace dicecache {

/// How far one step of a long computation has come.
struct WorkStep {
  /// Such as "building the graph".
  std::string_view name;
  /// What it has got through, as in 1200 and "state". An empty unit leaves that out.
  std::uint64_t count = 0;
  std::string_view unit{};
  /// Of this step, if known.
  std::optional<double> fraction_done{};
};

/// Called often and from any thread, so it must be cheap. It may be empty.
using WorkProgress = std::function<void(const WorkStep&)>;

/// Called now and then with the references read and, if known, the fraction of the work done.
using ProgressCallback = std::function<void(std::uint64_t, std::optional<double>)>;

inline void tell(const WorkProgress& progress, const WorkStep& step) {
  if (progress) {
    progress(step);
  }
}

/// Nothing if the whole is 0.
inline std::optional<double> share_done(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? std::nullopt
                    : std::optional(static_cast<double>(part) / static_cast<double>(whole));
}

}  // namespace dicecache
