#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sim/sweep/grid/budget.hpp"
#include "sim/sweep/grid/grid.hpp"

namespace dicecache {

/// What is known of a design's competitive ratio against an oblivious adversary.
struct WorstCase {
  enum class Source : std::uint8_t { kUnknown, kTheorem, kComputed };

  Source source = Source::kUnknown;
  /// "73/30", "8" or "inf"; empty if unknown.
  std::string ratio{};
  /// If not, it is an upper bound.
  bool exact = false;

  std::string_view source_name() const;
  /// Nothing if it is unknown or unbounded.
  std::optional<double> value() const;
};

/// Guarantees assume perfect random bits, that every miss allocates, that no other level takes
/// lines away and, unless the policy's facts say otherwise, that all misses cost the same.
bool has_guarantees(const Design& design, const SweepCache& swept);

/// Unknown if no published theorem covers the policy.
WorstCase worst_case_by_theorem(const std::string& policy, unsigned ways);

/// Whether a design might be inside the budget, for all that is known before it runs.
bool may_fit(const Design& design, const SweepCache& cache, const Budget& budget);

/// Unknown if that takes more states.
WorstCase compute_worst_case(const std::string& policy, unsigned ways, std::uint64_t max_states);

}  // namespace dicecache
