#pragma once

#include <bitset>
#include <cstdint>

#include "hw/policy/parts/layered.hpp"
#include "hw/policy/policy.hpp"

namespace dicecache {

/// Equitable that rolls its dice only at reset. Which lines a set tracks never depends on chance,
/// so one random permutation of slot numbers, shared by all sets, can stand in for every draw.
/// An entry stores its slot's rank in place of the slot number.
class EquitableOnce final : public LayeredPolicy<std::uint8_t> {
 public:
  static PolicyInfo info() {
    PolicyInfo info;
    info.name = "equitable-once";
    info.options = {"bookmarks"};
    info.usage = "equitable-once[:bookmarks=B]";
    info.summary = "Equitable's expected misses from a single shuffle at reset";
    info.random_bits = "0, after log2 (k + B)! at reset";
    info.guarantee = "H_k at B = 2k";
    info.has_rtl = true;
    info.needs_own_victim = true;
    return info;
  }

  EquitableOnce(const Spec& spec, const CacheConfig& cache)
      : LayeredPolicy(cache, read_bookmarks(spec, cache)),
        slots_(bookmarks() == 0 ? 0 : entries()),
        slot_rank_(shared_layout_.add_array<std::uint8_t>("slot_rank", slots_, bits_for(slots_))),
        shared_(shared_layout_) {
    // Hardware looks at one slot a cycle.
    traits_.pick_cycles = entries() + 1;
  }

  void start(Dice& dice) override {
    std::uint8_t* slot_rank = shared_[0][slot_rank_];
    for (unsigned slot = 0; slot < slots_; ++slot) {
      const unsigned other = dice.draw(slot + 1);
      slot_rank[slot] = slot_rank[other];
      slot_rank[other] = static_cast<std::uint8_t>(slot);
    }
  }

  void on_fill(SetState state, unsigned way, const Miss& miss, Dice& /*dice*/) const override {
    if (fill(state, way, miss).was_tracked || slots_ == 0) {
      return;
    }
    std::bitset<std::size_t{3} * CacheConfig::kMaxWays> taken;
    for (unsigned entry = 0; entry < entries(); ++entry) {
      if (is_tracked(state, entry, miss.valid_ways & ~bit(way))) {
        taken[ranks(state)[entry]] = true;
      }
    }
    const std::uint8_t* lowest_free = shared_[0][slot_rank_];
    while (taken[*lowest_free]) {
      ++lowest_free;
    }
    ranks(state)[way] = *lowest_free;
  }

 private:
  unsigned slots_;
  RegisterArray<std::uint8_t> slot_rank_;
  // Mutable only because SetState has no read-only form; start() alone writes it.
  mutable StateStore shared_;
};

}  // namespace dicecache
