#pragma once

#include <algorithm>
#include <string>

#include "hw/base/bits.hpp"
#include "hw/base/error.hpp"

namespace dicecache {

/// How far a controller's misses may overlap. It changes cycles, and no count.
struct OverlapConfig {
  static constexpr unsigned kMaxMshrs = 8;
  static constexpr unsigned kMaxQueueDepth = 1024;
  static constexpr unsigned kMaxWriteSlots = 32;

  /// The refills that may be in flight. With 0, a miss blocks.
  unsigned mshrs = 0;
  /// The requests that may wait behind the oldest, and the writes that may be on their way. Each is
  /// a power of two, or 0 for a number that suits `mshrs`.
  unsigned queue_depth = 0;
  unsigned write_slots = 0;

  bool overlaps() const { return mshrs != 0; }

  unsigned actual_queue_depth() const {
    return queue_depth != 0 ? queue_depth : std::max(32U, 16U << bits_for(mshrs));
  }

  unsigned actual_write_slots() const {
    return write_slots != 0 ? write_slots : std::max(4U, 1U << bits_for(mshrs));
  }

  /// Throws InputError.
  void validate() const {
    if (mshrs > kMaxMshrs) {
      throw InputError("mshrs is " + std::to_string(mshrs) + "; the limit is 8");
    }
    validate_size("queue-depth", queue_depth, kMaxQueueDepth);
    validate_size("write-slots", write_slots, kMaxWriteSlots);
  }

 private:
  void validate_size(const std::string& name, unsigned size, unsigned most) const {
    if (size != 0 && !overlaps()) {
      throw InputError(name + " is for a cache whose misses overlap; give mshrs too");
    }
    if (size != 0 && (!is_power_of_two(size) || size > most)) {
      throw InputError(name + " is " + std::to_string(size) +
                       "; it must be a power of two, at most " + std::to_string(most));
    }
  }
};

}  // namespace dicecache
