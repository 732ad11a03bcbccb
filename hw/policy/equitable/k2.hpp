#pragma once

#include <cstdint>
#include <string>

#include "hw/policy/policy.hpp"

namespace dicecache {

/// The knowledge-state algorithm K_2 of Bein, Larmore, Noga and Reischuk, loading only on demand.
/// With a bookmark it is in the paper's state B, and without one in state A.
class K2 final : public Policy {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "k2";
    info.usage = "k2";
    info.summary = "The best possible guarantee for 2 ways, with one bookmark";
    info.random_bits = "up to log2 3";
    info.guarantee = "3/2";
    info.has_rtl = true;
    info.needs_own_victim = true;
    return info;
  }

  K2(const Spec& spec, const CacheConfig& cache)
      : Policy(cache),
        bookmark_{layout_.add_tags("bookmark_tag", 1, cache.tag_bits()).offset},
        has_bookmark_(layout_.add<std::uint8_t>("has_bookmark", 1)),
        newest_(layout_.add<std::uint8_t>("newest_way", 1)) {
    if (ways() != 2) {
      spec.reject("k2 needs exactly 2 ways, and this cache has " + std::to_string(ways()) +
                  "; equitable has the same guarantee for any number");
    }
    traits_.ignores_repeats = true;
    traits_.plan_cycles = 2;
  }

  void on_hit(SetState state, unsigned way) const override {
    if (way != state[newest_]) {
      drop_bookmark(state);
    }
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& dice) const override {
    if (state[has_bookmark_] == 0) {
      return dice.draw(2);
    }
    const unsigned newest = state[newest_];
    const bool evicts_newest = miss.tag != state[bookmark_] && dice.draw(3) < 2;
    return evicts_newest ? newest : 1 - newest;
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& /*dice*/) const override {
    if (state[has_bookmark_] != 0 || !has_bit(miss.valid_ways, way)) {
      drop_bookmark(state);
      return;
    }
    state[has_bookmark_] = 1;
    state[bookmark_] = miss.way_tags[way];
    state[newest_] = static_cast<std::uint8_t>(way);
  }

 private:
  // State A has one encoding, which keeps exact analysis small.
  void drop_bookmark(SetState state) const {
    state[has_bookmark_] = 0;
    state[bookmark_] = 0;
    state[newest_] = 0;
  }

  Register<std::uint64_t> bookmark_;
  Register<std::uint8_t> has_bookmark_;
  Register<std::uint8_t> newest_;
};

}  // namespace dicecache
