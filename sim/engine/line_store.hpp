#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "hw/base/cache_config.hpp"
#include "hw/counts.hpp"
#include "sim/core/access_event.hpp"
#include "sim/engine/line_access.hpp"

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

/// The accesses of a list that the next level may hear of, in order.
struct MissLog {
  struct Entry {
    /// In the list.
    std::uint32_t place = 0;
    Placement placed{};
    /// Its victims end here, and start where those of the entry before end.
    std::uint32_t victims_end = 0;
  };

  std::vector<Entry> entries;
  Departures victims;

  /// Call after its victims are added.
  void add(std::size_t place, Placement placed) {
    entries.push_back(
        {static_cast<std::uint32_t>(place), placed, static_cast<std::uint32_t>(victims.size())});
  }
};

/// One cache's lines and the policy that places them, an access at a time, telling which lines
/// leave. A line is given by its address. Each call appends to the list that it is given.
class LineStore {
 public:
  virtual ~LineStore() = default;

  virtual Placement access(std::uint64_t line, bool is_write, std::uint64_t program_counter,
                           Departures& evicted) = 0;

  /// Logs the misses, and the writes that go through. `cache` is its own shape.
  virtual void access_all(const CacheConfig& cache, LineAccesses accesses, MissLog& log) {
    for (std::size_t place = 0; place < accesses.list.size(); ++place) {
      const auto [tag, set, is_write] = accesses.list[place];
      const Placement placed = access(cache.line_address(tag, set), is_write,
                                      accesses.program_counter(place), log.victims);
      if (!placed.hit || (cache.write_through && is_write)) {
        log.add(place, placed);
      }
    }
  }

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

inline Departure departure_from(const FunctionalCache& cache, std::uint32_t set, unsigned way) {
  return {.line = cache.config().line_address(cache.tags().tags(set)[way], set),
          .way = way,
          .dirty = has_bit(cache.tags().dirty(set), way)};
}

inline void list_departures(const FunctionalCache& cache, std::uint32_t set, WayMask ways,
                            Departures& departures) {
  for (; ways != 0; ways &= ways - 1) {
    departures.push_back(departure_from(cache, set, lowest_one(ways)));
  }
}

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
