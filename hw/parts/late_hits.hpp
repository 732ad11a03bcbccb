#pragma once

#include <cstdint>
#include <vector>

#include "hw/policy/planned_fill.hpp"

namespace dicecache {

/// Lets hits go on during a miss, as dc_late_hits does. The miss works on a copy of its set's
/// state, which is stored after the commit. The hits that came to that set meanwhile are then
/// served again: each way once, the lowest first, and not the way that was filled.
class LateHits {
 public:
  /// Both must outlive it.
  LateHits(const Policy& policy, StateStore& states)
      : policy_(&policy), states_(&states), copy_(policy.layout()), tags_(policy.ways()) {}

  void start_miss(std::uint32_t set) {
    set_ = set;
    copy_.copy_set(0, (*states_)[set]);
    late_ = 0;
    is_stored_ = false;
  }

  SetState miss_state() { return copy_[0]; }

  void commit(PlannedFill& fill, unsigned way) {
    fill.commit(copy_, 0);
    filled_ = bit(way);
  }

  /// Call in each cycle after the commit, before that cycle's hit, until it returns true. Both of
  /// its steps wait for a cycle that no other hit uses.
  bool settle(bool has_hit) {
    if (!is_stored_) {
      // The hardware stores a hit's state in the cycle after the hit.
      is_stored_ = !had_hit_;
      if (is_stored_) {
        states_->copy_set(set_, copy_[0]);
      }
      return false;
    }
    const WayMask waiting = late_ & ~filled_;
    if (waiting != 0 && !has_hit) {
      const unsigned way = lowest_one(waiting);
      record_hit(*policy_, (*states_)[set_], way, {set_, tags_[way]});
      late_ &= ~bit(way);
    }
    return waiting == 0;
  }

  /// Call one of these two in each cycle from the miss on.
  void note_no_hit() { had_hit_ = false; }
  void note_hit(unsigned way, const HitRequest& request) {
    had_hit_ = true;
    if (request.set == set_ && !is_stored_) {
      late_ |= bit(way);
      tags_[way] = request.tag;
    }
  }

 private:
  const Policy* policy_;
  StateStore* states_;
  StateStore copy_;
  std::vector<std::uint64_t> tags_;
  std::uint32_t set_ = 0;
  WayMask late_ = 0;
  WayMask filled_ = 0;
  bool is_stored_ = false;
  bool had_hit_ = false;
};

}  // namespace dicecache
