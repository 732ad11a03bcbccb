#pragma once

#include "hw/policy/policy.hpp"

namespace dicecache {

/// The phases that `mark` and `nru` share: a line is marked when used, and the marks of the
/// allowed ways go when a miss finds none of them unmarked.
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
    declare_same_cycle();
    traits_.ignores_repeats = true;
  }

  WayMask& marks(SetState state) const { return state[marked_]; }

  /// The ways that may be evicted, after starting a new phase if there were none.
  static WayMask unmarked_ways(WayMask& marks, WayMask allowed) {
    // With no branch, since phases end irregularly.
    marks &= ~allowed | (0 - static_cast<WayMask>((allowed & ~marks) != 0));
    return allowed & ~marks;
  }

 private:
  Register<WayMask> marked_;
};

}  // namespace dicecache
