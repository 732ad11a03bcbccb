#pragma once

#include <cstdint>
#include <vector>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// Tree pseudo-LRU for any number of ways. Node n parts way n from way n + 1, and its bit is set
/// when it points to the higher side. An odd span of ways has its extra way on the lower side.
class Plru final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "plru";
    info.usage = "plru";
    info.summary = "Follows a tree of bits that point away from recent use";
    info.random_bits = "0";
    info.guarantee = "unbounded from k = 3";
    info.has_rtl = true;
    return info;
  }

  Plru(const Spec& /*spec*/, const CacheConfig& cache)
      : Policy(cache), tree_(layout_.add<std::uint64_t>("tree", ways() - 1)) {
    declare_same_cycle();
    traits_.randomized = false;
    traits_.ignores_repeats = true;
    for (unsigned way = 0; way < ways(); ++way) {
      Path& path = paths_.emplace_back();
      descend([&](unsigned node, WayMask /*span*/) {
        const bool higher = way > node;
        path.nodes |= bit(node);
        path.pointing_away |= higher ? 0 : bit(node);
        return higher;
      });
    }
  }

  void on_hit(SetState state, unsigned way) const override {
    state[tree_] = (state[tree_] & ~paths_[way].nodes) | paths_[way].pointing_away;
  }

  /// A side with no allowed way is never taken.
  unsigned choose_victim(SetState state, const Miss& miss, Dice& /*dice*/) const override {
    const WayMask allowed = allowed_in(miss);
    if (allowed == all_ways()) {
      return descend(
          [tree = state[tree_]](unsigned node, WayMask /*span*/) { return has_bit(tree, node); });
    }
    return descend([&](unsigned node, WayMask span) {
      const WayMask lower = allowed & span & low_bits(node + 1);
      return lower == 0 || (has_bit(state[tree_], node) && lower != (allowed & span));
    });
  }

  void on_fill(SetState state, unsigned way, const Miss& /*miss*/, Dice& /*dice*/) const override {
    on_hit(state, way);
  }

 private:
  /// Fixed wiring, not state.
  struct Path {
    std::uint64_t nodes = 0;
    std::uint64_t pointing_away = 0;
  };

  template <class GoesHigher>
  unsigned descend(const GoesHigher& goes_higher) const {
    unsigned low = 0;
    unsigned high = ways() - 1;
    while (low < high) {
      const unsigned node = (low + high) / 2;
      if (goes_higher(node, low_bits(high + 1) & ~low_bits(low))) {
        low = node + 1;
      } else {
        high = node;
      }
    }
    return low;
  }

  Register<std::uint64_t> tree_;
  std::vector<Path> paths_;
};

}  // namespace dicecache
