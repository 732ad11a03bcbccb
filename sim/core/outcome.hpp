#pragma once

#include <cstdint>
#include <optional>

#include "hw/counts.hpp"

namespace dicecache {

/// What only a cycle-level engine measures.
struct Timing {
  /// From the first counted request to the last response.
  std::uint64_t cycles = 0;
  /// The sum of the accesses' latencies, without time spent queued behind an earlier request.
  std::uint64_t access_cycles = 0;

  bool operator==(const Timing&) const = default;
};

/// The misses by cause, as Dinero IV tells them apart.
struct MissClasses {
  std::uint64_t compulsory = 0;
  std::uint64_t capacity = 0;
  std::uint64_t conflict = 0;

  std::uint64_t total() const { return compulsory + capacity + conflict; }
  bool operator==(const MissClasses&) const = default;
};

struct Outcome {
  Counts counts;
  std::optional<Timing> timing;
  std::optional<MissClasses> classes{};
};

}  // namespace dicecache
