// Highway includes this file once for each instruction set.
#if defined(DICECACHE_LANE_VIEW) == defined(HWY_TARGET_TOGGLE)
#ifdef DICECACHE_LANE_VIEW
#undef DICECACHE_LANE_VIEW
#else
#define DICECACHE_LANE_VIEW
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>

#include "sim/engine/accel/lanes/lane_store.hpp"

HWY_BEFORE_NAMESPACE();
namespace dicecache::seeding::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Lanes = hn::CappedTag<std::uint32_t, 16>;
constexpr std::size_t kLanes = hn::MaxLanes(Lanes());
/// A word for each of a few seeds.
using Words = hn::Vec<Lanes>;
/// Some of those seeds.
using Some = hn::Mask<Lanes>;

HWY_INLINE Words each(std::uint64_t word) {
  return hn::Set(Lanes(), static_cast<std::uint32_t>(word));
}
HWY_INLINE bool any(Some seeds) { return !hn::AllFalse(Lanes(), seeds); }
HWY_INLINE Some is_zero(Words words) { return hn::Eq(words, each(0)); }
HWY_INLINE Some is_set(Words words) { return hn::Not(is_zero(words)); }
HWY_INLINE Words lowest_bit(Words words) { return words & (each(0) - words); }
HWY_INLINE Words plus_one_in(Some seeds, Words words) {
  return words - hn::VecFromMask(Lanes(), seeds);
}
HWY_INLINE Words less_one_in(Some seeds, Words words) {
  return words + hn::VecFromMask(Lanes(), seeds);
}

/// For words under 2^31, which AVX2 compares in one step.
HWY_INLINE Some is_below(Words words, Words limits) {
  const hn::RebindToSigned<Lanes> with_sign;
  return hn::RebindMask(Lanes(),
                        hn::Lt(hn::BitCast(with_sign, words), hn::BitCast(with_sign, limits)));
}

HWY_INLINE std::uint64_t bits_of(Some seeds) {
  std::uint8_t bits[8];
  hn::StoreMaskBits(Lanes(), seeds, bits);
  return kLanes > 8 ? bits[0] | (std::uint64_t{bits[1]} << 8U) : bits[0];
}

struct Tags {
  Words lower;
  Words upper;
};

/// One set, as it is under one vector's seeds.
class LaneSet {
 public:
  /// `upper_tags` is null while all are zero.
  LaneSet(std::uint32_t* rows, std::uint32_t* upper_tags, std::size_t first_state_row)
      : rows_(rows), upper_tags_(upper_tags), first_state_row_(first_state_row) {}

  Words row(std::size_t index) const { return load(rows_, index); }
  void set_row(std::size_t index, Words words) const { store(words, rows_, index); }
  Words state(std::size_t word) const { return row(first_state_row_ + word); }
  void set_state(std::size_t word, Words words) const { set_row(first_state_row_ + word, words); }

  Some holds(std::size_t entry, const Tags& tags) const {
    const Some equal = hn::Eq(row(LaneStore::kFirstTag + entry), tags.lower);
    return upper_tags_ == nullptr ? equal
                                  : hn::And(equal, hn::Eq(load(upper_tags_, entry), tags.upper));
  }

  void read_tag(std::size_t entry, Some seeds, Tags& tags) const {
    tags.lower = hn::IfThenElse(seeds, row(LaneStore::kFirstTag + entry), tags.lower);
    if (upper_tags_ != nullptr) {
      tags.upper = hn::IfThenElse(seeds, load(upper_tags_, entry), tags.upper);
    }
  }

  void write_tag(std::size_t entry, Some seeds, const Tags& tags) const {
    const std::size_t index = LaneStore::kFirstTag + entry;
    set_row(index, hn::IfThenElse(seeds, tags.lower, row(index)));
    if (upper_tags_ != nullptr) {
      store(hn::IfThenElse(seeds, tags.upper, load(upper_tags_, entry)), upper_tags_, entry);
    }
  }

 private:
  static Words load(const std::uint32_t* block, std::size_t index) {
    return hn::Load(Lanes(), block + (index * kLanes));
  }
  static void store(Words words, std::uint32_t* block, std::size_t index) {
    hn::Store(words, Lanes(), block + (index * kLanes));
  }

  std::uint32_t* rows_;
  std::uint32_t* upper_tags_;
  std::size_t first_state_row_;
};

/// The tallies and the dice of one vector's seeds, for one access. Each seed may draw once.
class LaneSeeds {
 public:
  LaneSeeds(LaneDice& dice, LaneWords* tallies, std::size_t first_lane)
      : dice_(&dice), tallies_(tallies), first_lane_(first_lane) {}

  void count(std::size_t tally, Some seeds) const {
    store(plus_one_in(seeds, load(tallies_[tally])), tallies_[tally]);
  }

  /// As Sampler::draw(). The other seeds get 0.
  Words draw(std::uint32_t range, Some seeds) const {
    if (range < 2) {
      return each(0);
    }
    count(LaneStore::kFirstDraw + range, seeds);
    const Words used = load(dice_->used);
    const Words window = (load(dice_->current) << used) |
                         (hn::ShiftRight<1>(load(dice_->next)) >> (each(31) - used)) |
                         each(DrawPlan::kLowByte);
    // The least difference is that from its own stretch, since later ones wrap around.
    const auto& stretches = dice_->plan(range).stretches;
    Words into_stretch = window - each(stretches[0]);
    if (!is_power_of_two(range)) {
      for (std::size_t index = 1; index < stretches.size(); ++index) {
        into_stretch = hn::Min(into_stretch, window - each(stretches[index]));
      }
    }
    into_stretch = hn::IfThenElseZero(seeds, into_stretch);
    const Words bits = into_stretch & each(DrawPlan::kLowByte);
    store(used + bits, dice_->used);
    const Words values = hn::ShiftRight<8>(into_stretch) >> (each(DrawPlan::kWindowBits) - bits);
    const std::uint64_t undecided = bits_of(hn::And(seeds, is_zero(bits)));
    return undecided == 0 ? values : with_slow_draws(values, range, undecided);
  }

  /// The same, for ranges that may differ. They do so only after an invalidation.
  Words draw(Words ranges, Some seeds) const {
    alignas(64) std::array<std::uint32_t, kLanes> range_of{};
    hn::Store(ranges, Lanes(), range_of.data());
    Words values = each(0);
    while (any(seeds)) {
      const std::uint32_t range = range_of[lowest_one(bits_of(seeds))];
      const Some alike = hn::And(seeds, hn::Eq(ranges, each(range)));
      values = values | draw(range, alike);
      seeds = hn::AndNot(alike, seeds);
    }
    return values;
  }

  /// The lanes for which LaneDice::advance() is due, among all of the bank's.
  std::uint64_t spent_lanes() const {
    return bits_of(is_below(each(31), load(dice_->used))) << first_lane_;
  }

 private:
  Words load(const LaneWords& words) const { return hn::Load(Lanes(), &words[first_lane_]); }
  void store(Words some, LaneWords& words) const { hn::Store(some, Lanes(), &words[first_lane_]); }

  Words with_slow_draws(Words values, std::uint32_t range, std::uint64_t lanes) const {
    for (; lanes != 0; lanes &= lanes - 1) {
      const unsigned lane = lowest_one(lanes);
      values = hn::IfThenElse(hn::Eq(hn::Iota(Lanes(), 0), each(lane)),
                              each(dice_->draw_bit_by_bit(first_lane_ + lane, range)), values);
    }
    return values;
  }

  LaneDice* dice_;
  LaneWords* tallies_;
  std::size_t first_lane_;
};

/// A miss under some of a vector's seeds. Ways are given as masks with one bit or none.
struct LaneMiss {
  Tags tags;
  Words valid_ways;
  /// The lowest empty one, under the seeds that miss.
  Words empty_way;
  Some misses;
  /// Those that miss in a full set.
  Some evicts;
};

}  // namespace dicecache::seeding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
