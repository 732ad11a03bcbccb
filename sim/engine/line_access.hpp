#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "hw/parts/functional_cache.hpp"
#include "sim/core/access_event.hpp"
#include "sim/core/reference.hpp"

namespace dicecache {

/// An access to one line.
struct LineAccess {
  std::uint64_t tag;
  std::uint32_t set;
  bool is_write;
};

/// Some accesses in a row.
struct LineAccesses {
  std::span<const LineAccess> list;
  /// One for each, or null if neither the policy nor an event needs them.
  const std::uint64_t* program_counters = nullptr;

  std::uint64_t program_counter(std::size_t place) const {
    return program_counters == nullptr ? 0 : program_counters[place];
  }
};

/// For accesses whose tags and sets were made for the largest power of two that divides `sets`.
inline void spread_over_sets(std::span<LineAccess> accesses, std::uint32_t sets) {
  if (is_power_of_two(sets)) {
    return;
  }
  for (LineAccess& access : accesses) {
    const std::uint64_t line = (access.tag << lowest_one(sets)) | access.set;
    access.tag = line / sets;
    access.set = static_cast<std::uint32_t>(line % sets);
  }
}

/// Calls visit(line number) for each line that a read, write or fetch touches.
template <class Visit>
void for_each_line(const Reference& reference, unsigned offset_bits, const Visit& visit) {
  const std::uint64_t last = reference.last_byte() >> offset_bits;
  std::uint64_t line = reference.address >> offset_bits;
  visit(line);
  while (line != last) {
    visit(++line);
  }
}

/// Cuts references into lines for a queue, which a long one may fill several times.
class LineCutter {
 public:
  /// Calls take(line number) for the reference's lines while it returns that there is room.
  /// Returns whether all were taken; if not, the next call must be for the same reference.
  template <class Take>
  bool cut(const Reference& reference, unsigned offset_bits, const Take& take) {
    const std::uint64_t last = reference.last_byte() >> offset_bits;
    for (bool has_room = true; has_room; ++lines_taken_) {
      const std::uint64_t line = (reference.address >> offset_bits) + lines_taken_;
      has_room = take(line);
      if (line == last) {
        lines_taken_ = 0;
        return true;
      }
    }
    return false;
  }

 private:
  std::uint64_t lines_taken_ = 0;
};

/// Call before the access changes the set.
inline AccessEvent describe_access(const FunctionalCache& cache, std::uint32_t set,
                                   std::uint64_t tag, bool is_write, std::optional<unsigned> way) {
  const CacheConfig& config = cache.config();
  const TagArray& tags = cache.tags();
  AccessEvent event{config.line_address(tag, set), is_write, tags.match(set, tag) != 0, set, way};
  if (!event.hit && way && has_bit(tags.valid(set), *way)) {
    event.victim = config.line_address(tags.tags(set)[*way], set);
    event.victim_dirty = has_bit(tags.dirty(set), *way);
  }
  return event;
}

}  // namespace dicecache
