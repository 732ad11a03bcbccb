#pragma once

#include <cstdint>
#include <limits>
#include <utility>

#include "hw/policy/parts/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Equitable that lets recency and frequency pick the victim when a new line arrives and any
/// victim is allowed. Each such choice costs at most one miss more than Equitable's own.
class EquitableGuided final : public LayeredPolicy<std::uint8_t> {
 public:
  static constexpr unsigned kMostUses = 3;

  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "equitable-guided";
    info.options = {"bookmarks"};
    info.usage = "equitable-guided[:bookmarks=B]";
    info.summary = "Equitable that evicts by use where it is free to; misses about as often as LRU";
    info.random_bits = "up to log2(k + B)";
    info.guarantee = "at most Equitable's + 1";
    info.has_rtl = true;
    info.needs_own_victim = true;
    return info;
  }

  EquitableGuided(const Spec& spec, const CacheConfig& cache)
      : LayeredPolicy(cache, read_bookmarks(spec, cache)),
        // With no bookmarks every new line is forgiven, so there is nothing to guide.
        most_uses_(bookmarks() == 0 ? 0 : kMostUses),
        uses_(layout_.add_array<std::uint8_t>("uses", entries(), bits_for(most_uses_ + 1))) {
    // Hardware compares the score one bit a cycle, ahead of the rank.
    traits_.plan_cycles += bits_for(ways() + (2 * kMostUses));
  }

  RegisterArray<std::uint8_t> uses_register() const { return uses_; }

  void on_hit(SetState state, unsigned way) const override {
    if (way_layers(state)[way] != 0) {
      count_use(state, way);
    }
    LayeredPolicy::on_hit(state, way);
  }

  unsigned choose_victim(SetState state, const Miss& miss, Dice& dice) const override {
    const bool is_free_choice =
        find_bookmark(state, miss.tag) == kNone && free_bookmark(state) != kNone;
    return is_free_choice ? highest_ranked(ranks(state), ways(), least_useful_ways(state))
                          : LayeredPolicy::choose_victim(state, miss, dice);
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& dice) const override {
    const Fill filled = fill(state, way, miss);
    std::swap(state[uses_][way], state[uses_][filled.partner]);
    if (filled.was_tracked) {
      count_use(state, way);
    } else {
      state[uses_][way] = 0;
      draw_rank(state, way, miss.valid_ways, dice);
    }
  }

 private:
  void count_use(SetState state, unsigned way) const {
    if (state[uses_][way] < most_uses_) {
      ++state[uses_][way];
    }
  }

  WayMask least_useful_ways(SetState state) const {
    int least = std::numeric_limits<int>::max();
    WayMask found = 0;
    for (unsigned way = 0; way < ways(); ++way) {
      const int score = (2 * state[uses_][way]) - way_layers(state)[way];
      if (score < least) {
        least = score;
        found = 0;
      }
      found |= score == least ? bit(way) : 0;
    }
    return found;
  }

  unsigned most_uses_;
  RegisterArray<std::uint8_t> uses_;
};

}  // namespace dicecache
