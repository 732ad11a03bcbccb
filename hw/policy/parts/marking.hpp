#pragma once

#include "hw/policy/policy.hpp"

namespace dicecache {

/// The phases that `mark` and `nru` share: a line is marked when used, and all marks go when a
/// miss finds no unmarked line.
class MarkingPolicy : public Policy {
 public:
  Register<WayMask> marked_register() const { return marked_; }

  void on_hit(SetState state, unsigned way) const final { state[marked_] |= bit(way); }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const final {
    state[marked_] |= bit(way);
  }

 protected:
  explicit MarkingPolicy(const CacheConfig& cache)
      : Policy(cache), marked_(layout_.add<WayMask>("marked", cache.ways)) {
    traits_.ignores_repeats = true;
  }

  /// The ways that may be evicted, after starting a new phase if there were none.
  WayMask unmarked_ways(SetState state) const {
    if (state[marked_] == all_ways()) {
      state[marked_] = 0;
    }
    return all_ways() & ~state[marked_];
  }

 private:
  Register<WayMask> marked_;
};

}  // namespace dicecache
