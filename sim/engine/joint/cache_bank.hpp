#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/core/reference.hpp"
#include "sim/engine/fast/vector_steps.hpp"

namespace dicecache {

/// A count for each value of a key's flags.
using ByFlags = std::array<std::uint64_t, kKeyFlags + 1>;

/// What one cache of a bank did since its counts started.
struct BankCounts {
  ByFlags misses{};
  std::uint64_t evictions = 0;
  /// As if it wrote back.
  std::uint64_t writebacks = 0;
  std::uint64_t dirty_at_end = 0;
  std::uint64_t random_bits = 0;
  double entropy_bits = 0;
};

/// Caches with the same lines and sets, which serve each access together for much less than the
/// sum of their times. They allocate on every miss, and do not care for repeats.
class CacheBank {
 public:
  /// Leaves room for the flags of a key, and for one more.
  static constexpr std::uint32_t kShortestLine = 2 * (kKeyFlags + 1);

  virtual ~CacheBank() = default;

  /// At most KeyQueue::kCapacity.
  virtual void serve(std::span<const AccessKey> keys) = 0;
  /// Serves a write-back or an invalidation.
  virtual void maintain(const Reference& request) = 0;
  virtual void restart_counts() = 0;
  /// One for each cache.
  virtual std::vector<BankCounts> counts() = 0;
};

}  // namespace dicecache
