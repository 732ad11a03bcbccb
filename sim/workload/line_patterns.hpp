#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hw/base/spec.hpp"

namespace dicecache {

/// An endless sequence of line numbers, which a workload turns into addresses.
struct LinePattern {
  /// Every number within the workload's length is below this.
  std::uint64_t lines;
  std::function<std::uint64_t()> next;
};

struct PatternSetting {
  unsigned ways;
  std::uint64_t length;
  std::uint64_t seed;
};

struct WorkloadKind {
  std::string_view name;
  std::string_view usage;
  std::string_view summary;
  std::vector<std::string> options;
  /// Whether its lines all fall in set 0; otherwise they are consecutive.
  bool one_set;
  /// Null for `traffic`, which is more than a sequence of lines.
  LinePattern (*make)(const Spec&, const PatternSetting&);
};

std::span<const WorkloadKind> workload_kinds();

/// The option `key` as a real number from 0 to `most`.
double real_option(const Spec& spec, std::string_view key, double most, double fallback);

}  // namespace dicecache
