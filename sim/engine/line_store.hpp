#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/counts.hpp"
#include "sim/core/access_event.hpp"

namespace dicecache {

/// A line that left its way, or was written back from it.
struct Departure {
  std::uint64_t line = 0;
  std::uint32_t way = 0;
  bool dirty = false;
};

/// In order of set and way, as the controller writes them back.
using Departures = std::vector<Departure>;

/// Where an access left its line.
struct Placement {
  static constexpr std::uint32_t kNowhere = ~std::uint32_t{0};

  /// kNowhere for a miss that allocated nothing.
  std::uint32_t way = kNowhere;
  bool hit = false;
};

/// One cache's lines and the policy that places them, an access at a time, telling which lines
/// leave. A line is given by its address. Each call appends to the list that it is given.
class LineStore {
 public:
  virtual ~LineStore() = default;

  virtual Placement access(std::uint64_t line, bool is_write, Departures& evicted) = 0;

  /// Of one line, or of all.
  virtual void write_back(std::optional<std::uint64_t> line, Departures& cleaned) = 0;

  /// Drops a line, dirty or not, and says what it was if it was there.
  virtual std::optional<Departure> remove(std::uint64_t line) = 0;
  /// This also resets the policy.
  virtual void remove_all() = 0;

  virtual std::uint64_t random_bits() const = 0;
  virtual void restart_counts() = 0;
  virtual Counts counts() const = 0;
};

/// Without the bits drawn and the program counter.
inline AccessEvent describe_placement(const CacheConfig& cache, std::uint64_t line, bool is_write,
                                      Placement placed, const Departures& evicted) {
  AccessEvent event{line, is_write, placed.hit, cache.set_of(line)};
  if (placed.way != Placement::kNowhere) {
    event.way = placed.way;
  }
  if (const auto victim = std::ranges::find(evicted, placed.way, &Departure::way);
      victim != evicted.end()) {
    event.victim = victim->line;
    event.victim_dirty = victim->dirty;
  }
  return event;
}

}  // namespace dicecache
