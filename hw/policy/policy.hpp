#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <string>
#include <vector>

#include "hw/base/bits.hpp"
#include "hw/base/cache_config.hpp"
#include "hw/base/spec.hpp"
#include "hw/policy/state_layout.hpp"
#include "hw/rng/dice.hpp"

namespace dicecache {

class WidePolicy;

/// What a policy may know about a miss: the request, and the set as it was before the fill.
struct Miss {
  std::uint32_t set;
  std::uint64_t tag;
  WayMask valid_ways;
  /// By way; meaningful for the valid ones.
  const std::uint64_t* way_tags;
};

/// How `dicecache policies` presents a policy. k is the number of ways.
struct PolicyInfo {
  std::string name;
  std::vector<std::string> options;
  /// The spelling with its options, such as "ai:i=I".
  std::string usage;
  std::string summary;
  std::string random_bits;
  /// The competitive ratio against an oblivious adversary, as published.
  std::string guarantee;
  bool has_rtl = false;
  /// For a policy with a required option: what to list it with at so many ways, such as "i=1".
  std::string (*typical_options)(unsigned ways) = nullptr;
  /// For a policy without options that also has a form for over 64 ways.
  std::unique_ptr<WidePolicy> (*make_wide)(const CacheConfig&) = nullptr;
};

/// The defaults give right counts for any policy. Other values allow shortcuts, set its timing, or
/// tell the rest of the program how to treat it.
struct PolicyTraits {
  /// False if it never draws, so that one run serves all seeds.
  bool randomized = true;
  /// True if a hit on the line that its set served last changes nothing.
  bool ignores_repeats = false;
  /// True if a miss in a full set evicts every line, not only the victim.
  bool flushes_set = false;
  /// Cycles that the replacement unit spends on a miss before and after the draw.
  unsigned plan_cycles = 1;
  unsigned pick_cycles = 1;
  /// True if it can use lfsr-overlap: its only draw is of a way, among a power of two.
  bool allows_overlapping_draws = false;
  /// True if it reads the cache's miss costs, so that its RTL needs them as parameters.
  bool reads_miss_costs = false;
  /// True to classify its misses against a fully associative FIFO cache, and not an LRU one.
  bool has_fifo_shadow = false;
};

/// A replacement policy. One object serves all sets of a cache; all that it remembers about a set
/// is in the registers that its constructor declares. It is not told of invalidations: the way
/// keeps its state until on_fill().
class Policy {
 public:
  virtual ~Policy() = default;

  /// Draws the state that all sets share, once after reset.
  virtual void start(Dice& /*dice*/) {}

  virtual void on_hit(SetState /*state*/, unsigned /*way*/) const {}

  /// Asked only of a full set.
  virtual unsigned choose_victim(SetState state, const Miss& miss, Dice& dice) const = 0;

  /// The missing line enters `way`, which was empty or the victim.
  virtual void on_fill(SetState /*state*/, unsigned /*way*/, const Miss& /*miss*/,
                       Dice& /*dice*/) const {}

  /// Puts a set in its state after reset.
  void clear(SetState state) const {
    if (layout_.bytes() != 0) {
      std::memset(state.at(0), 0, layout_.bytes());
    }
    initialize(state);
  }

  unsigned ways() const { return ways_; }
  WayMask all_ways() const { return all_ways_; }
  const PolicyTraits& traits() const { return traits_; }
  const StateLayout& layout() const { return layout_; }
  std::uint64_t state_bits_per_set() const { return layout_.bits(); }
  std::uint64_t state_bits_shared() const { return shared_layout_.bits(); }

 protected:
  explicit Policy(const CacheConfig& cache) : ways_(cache.ways), all_ways_(cache.all_ways()) {}

  /// Sets the registers that do not start at zero.
  virtual void initialize(SetState /*state*/) const {}

  PolicyTraits traits_;
  StateLayout layout_;
  StateLayout shared_layout_;

 private:
  unsigned ways_;
  WayMask all_ways_;
};

/// Serves a miss that allocates, and returns the way filled: the lowest empty one, or the victim.
/// A template, so that a caller who knows the policy's type makes no virtual call.
template <class ConcretePolicy>
unsigned place_line(const ConcretePolicy& policy, SetState state, const Miss& miss, Dice& dice) {
  const WayMask empty = policy.all_ways() & ~miss.valid_ways;
  const unsigned way = empty != 0 ? lowest_one(empty) : policy.choose_victim(state, miss, dice);
  policy.on_fill(state, way, miss, dice);
  return way;
}

/// The lines that leave when `way` is filled.
inline WayMask evicted_ways(bool flushes_set, WayMask valid_ways, unsigned way) {
  if (!has_bit(valid_ways, way)) {
    return 0;
  }
  return flushes_set ? valid_ways : bit(way);
}

}  // namespace dicecache
