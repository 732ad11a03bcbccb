#include "sim/engine/accel/lanes/lane_store.hpp"

#include "sim/core/vector_dispatch.hpp"

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/engine/accel/lanes/lane_store.cpp"
#include <hwy/foreach_target.h>
// Only after that.
#include "sim/engine/accel/lanes/lane_policies.hpp"

HWY_BEFORE_NAMESPACE();
namespace dicecache::seeding::HWY_NAMESPACE {
namespace {

/// Returns the way that each seed fills, if any.
template <class Family>
Words serve_misses(const Family& policy, const LaneSet& set, const LaneSeeds& seeds, unsigned ways,
                   const Tags& tags, Some misses) {
  const Words valid = set.row(LaneStore::kValid);
  const Words empty_way = lowest_bit(hn::AndNot(valid, each(low_bits(ways))));
  const Some evicts = hn::And(misses, is_zero(empty_way));
  const Words way = policy.place(
      set, {tags, valid, hn::IfThenElseZero(misses, empty_way), misses, evicts}, seeds);
  const Words dirty = set.row(LaneStore::kDirty);
  seeds.count(LaneStore::kEvictions, evicts);
  seeds.count(LaneStore::kWritebacks, is_set(dirty & way));
  set.set_row(LaneStore::kValid, valid | way);
  set.set_row(LaneStore::kDirty, hn::AndNot(way, dirty));
  Words this_way = each(1);
  for (unsigned entry = 0; entry < ways; ++entry) {
    set.write_tag(entry, hn::Eq(way, this_way), tags);
    this_way = this_way + this_way;
  }
  return way;
}

Words way_holding(const LaneSet& set, unsigned ways, const Tags& tags) {
  Words found = each(0);
  for (unsigned entry = ways; entry-- > 0;) {
    found = plus_one_in(set.holds(entry, tags), found + found);
  }
  return found & set.row(LaneStore::kValid);
}

/// A kWays of 0 stands for any. Other values are for one word of state and no upper tags.
template <class Family, unsigned kWays>
HWY_NOINLINE HWY_FLATTEN void serve_with(LaneStore& store, std::span<const LaneAccess> accesses) {
  // Locals, since a store of a vector could change any member as far as the compiler knows.
  const unsigned ways = kWays == 0 ? store.form.ways : kWays;
  const Family policy(store.form, ways);
  const std::size_t lanes = store.lanes;
  const std::size_t entries = kWays == 0 ? store.form.entries() : kWays;
  const std::size_t first_state_row = LaneStore::kFirstTag + entries;
  const std::size_t block_rows =
      first_state_row + (kWays == 0 ? store.form.cleared_state.size() : 1);
  std::uint32_t* const rows = store.rows.data();
  std::uint32_t* const upper_tags =
      kWays != 0 || store.upper_tags.empty() ? nullptr : store.upper_tags.data();
  LaneWords* const tallies = store.tallies.data();
  for (const auto [tag, set_index, flags] : accesses) {
    const Tags tags{each(tag), each(tag >> 32U)};
    const Words if_write = each(0 - (flags & kWriteFlag));
    std::uint64_t spent = 0;
    for (std::size_t lane = 0; lane < lanes; lane += kLanes) {
      const std::size_t place = (set_index * lanes) + lane;
      const LaneSet set(rows + (place * block_rows),
                        upper_tags == nullptr ? nullptr : upper_tags + (place * entries),
                        first_state_row);
      Words way = way_holding(set, ways, tags);
      policy.on_hit(set, way);
      if (const Some misses = is_zero(way); any(misses)) {
        const LaneSeeds seeds(store.dice, tallies, lane);
        seeds.count(flags, misses);
        way = way | serve_misses(policy, set, seeds, ways, tags, misses);
        spent |= seeds.spent_lanes();
      }
      set.set_row(LaneStore::kDirty, set.row(LaneStore::kDirty) | (way & if_write));
    }
    for (; spent != 0; spent &= spent - 1) {
      store.dice.advance(lowest_one(spent));
    }
  }
}

/// The usual shapes have unrolled code, which takes half the time.
template <class Family>
auto unrolled_if_usual([[maybe_unused]] const LaneStore& store) {
  if constexpr (kLanes >= 8) {
    if (store.upper_tags.empty() && (store.form.ways == 8 || store.form.ways == 16)) {
      return store.form.ways == 8 ? serve_with<Family, 8> : serve_with<Family, 16>;
    }
  }
  return serve_with<Family, 0>;
}

void serve_in_lanes(LaneStore& store, std::span<const LaneAccess> accesses) {
  switch (store.form.family) {
    case LaneForm::Family::kRowsInTurn:
      unrolled_if_usual<RowsInTurn>(store)(store, accesses);
      break;
    case LaneForm::Family::kMarking:
      unrolled_if_usual<Marking>(store)(store, accesses);
      break;
    case LaneForm::Family::kLayered:
      serve_with<Layered, 0>(store, accesses);
      break;
  }
}

LaneLoop loop() { return {kLanes, serve_in_lanes}; }

}  // namespace
}  // namespace dicecache::seeding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dicecache {

LaneLoop lane_loop_for(InstructionSet set) { return DICECACHE_COPY_FOR(set, seeding, loop)(); }

}  // namespace dicecache
#endif
