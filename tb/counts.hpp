#pragma once

#include <cstdint>

namespace dicecache {

/// What one run measured. Every engine gives the same values for a seed.
struct Counts {
  std::uint64_t hits = 0;
  std::uint64_t read_misses = 0;
  std::uint64_t write_misses = 0;
  std::uint64_t miss_cost = 0;
  std::uint64_t evictions = 0;
  std::uint64_t writebacks = 0;
  std::uint64_t dirty_at_end = 0;
  std::uint64_t random_bits = 0;
  double entropy_bits = 0;

  std::uint64_t misses() const { return read_misses + write_misses; }
  std::uint64_t accesses() const { return hits + misses(); }
  double miss_rate() const {
    return static_cast<double>(misses()) / static_cast<double>(accesses());
  }
  bool operator==(const Counts&) const = default;
};

/// What only a cycle-level engine measures.
struct Timing {
  /// From the first counted request to the last response.
  std::uint64_t cycles = 0;
  /// The sum of the accesses' latencies, without time spent queued behind an earlier request.
  std::uint64_t access_cycles = 0;

  bool operator==(const Timing&) const = default;
};

}  // namespace dicecache
