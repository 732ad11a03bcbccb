// Highway includes this file once for each instruction set.
#if defined(DICECACHE_LANE_POLICIES) == defined(HWY_TARGET_TOGGLE)
#ifdef DICECACHE_LANE_POLICIES
#undef DICECACHE_LANE_POLICIES
#else
#define DICECACHE_LANE_POLICIES
#endif

#include <hwy/highway.h>

#include "sim/engine/accel/lanes/lane_view.hpp"

HWY_BEFORE_NAMESPACE();
namespace dicecache::seeding::HWY_NAMESPACE {

// Each class does what the policies of a LaneForm::Family do, for a vector of seeds. on_hit() is
// given no way for the seeds that miss. place() returns the way to fill, and none for those that
// hit.

/// Random and Ai. The state is the first way of the row whose turn it is.
class RowsInTurn {
 public:
  RowsInTurn(const LaneForm& form, unsigned ways) : ways_(ways), row_length_(form.row_length) {}

  void on_hit(const LaneSet& /*set*/, Words /*way*/) const {}

  Words place(const LaneSet& set, const LaneMiss& miss, const LaneSeeds& seeds) const {
    const Words first = set.state(0);
    const Words next = first + hn::IfThenElseZero(miss.evicts, each(row_length_));
    set.set_state(0, hn::IfThenZeroElse(hn::Eq(next, each(ways_)), next));
    const Words victim = each(1) << (first + seeds.draw(row_length_, miss.evicts));
    return hn::IfThenElse(miss.evicts, victim, miss.empty_way);
  }

 private:
  unsigned ways_;
  unsigned row_length_;
};

/// Mark. The state is the marks.
class Marking {
 public:
  Marking(const LaneForm& /*form*/, unsigned ways) : ways_(ways) {}

  static void on_hit(const LaneSet& set, Words way) { set.set_state(0, set.state(0) | way); }

  Words place(const LaneSet& set, const LaneMiss& miss, const LaneSeeds& seeds) const {
    const Words all_ways = each(low_bits(ways_));
    const Some ends_phase = hn::And(miss.evicts, hn::Eq(set.state(0), all_ways));
    const Words marks = hn::IfThenZeroElse(ends_phase, set.state(0));
    Words unmarked = hn::AndNot(marks, all_ways);
    Words to_pass = seeds.draw(hn::PopulationCount(unmarked), miss.evicts);
    for (unsigned turn = 1; turn < ways_; ++turn) {
      const Some goes_on = is_below(each(0), to_pass);
      unmarked = unmarked & less_one_in(goes_on, unmarked);
      to_pass = less_one_in(goes_on, to_pass);
    }
    const Words way = hn::IfThenElse(miss.evicts, lowest_bit(unmarked), miss.empty_way);
    set.set_state(0, marks | way);
    return way;
  }

 private:
  unsigned ways_;
};

/// Equitable and EquitableGuided, step by step as in LayeredPolicy. An entry's word has its layer
/// on top, so the entries up to a layer are those whose words are below a bound.
class Layered {
 public:
  Layered(const LaneForm& form, unsigned ways)
      : ways_(ways), entries_(form.entries()), most_uses_(form.most_uses) {}

  void on_hit(const LaneSet& set, Words way) const {
    const Some hits = is_set(way);
    if (!any(hits)) {
      return;
    }
    const Words word = word_of(set, way);
    const Words used = hn::IfThenElse(is_below(word, each(kLayer)), word, with_use(word));
    promote(set, hn::IfThenElseZero(hits, bound_after(word)));
    set_word_of(set, way, in_first_layer(used));
  }

  Words place(const LaneSet& set, const LaneMiss& miss, const LaneSeeds& seeds) const {
    const Request request = look_up(set, miss);
    const Words way = hn::IfThenElse(miss.evicts, victim(set, miss, request), miss.empty_way);
    const Words bound = hn::IfThenElse(miss.evicts, request.bound, bound_after(word_of(set, way)));
    promote(set, hn::IfThenElseZero(miss.misses, bound));
    const Words word = in_first_layer(trade_with_bookmark(set, miss, request, way));
    set_word_of(set, way, hn::IfThenElse(request.is_tracked, with_use(word), rank_of(word)));
    if (const Some is_new = hn::AndNot(request.is_tracked, miss.misses); any(is_new)) {
      draw_rank(set, hn::IfThenElseZero(is_new, way), rank_of(word), miss.valid_ways, seeds);
    }
    return way;
  }

 private:
  static constexpr std::uint32_t kLayer = 1U << LaneForm::kLayerShift;
  static constexpr std::uint32_t kUse = 1U << LaneForm::kUsesShift;

  struct Request {
    /// The entry of its bookmark, or 0.
    Words bookmark;
    /// Of the layer that it counts as in a full set.
    Words bound;
    Some is_tracked;
    Some has_room;
  };

  static Words bound_after(Words word) { return (word | each(kLayer - 1)) + each(1); }
  static Words in_first_layer(Words word) { return word & each(kLayer - 1); }
  static Words rank_of(Words word) { return word & each(kUse - 1); }
  static Words uses_of(Words word) {
    return hn::ShiftRight<LaneForm::kUsesShift>(in_first_layer(word));
  }
  static Some is_way(Words way, unsigned entry) { return hn::Eq(way, each(bit(entry))); }

  Words free_layer() const { return each(std::uint64_t{ways_} * kLayer); }
  Some is_in_use(Words bookmark) const { return is_below(bookmark, free_layer()); }

  Words with_use(Words word) const {
    return word + hn::IfThenElseZero(is_below(uses_of(word), each(most_uses_)), each(kUse));
  }

  Words word_of(const LaneSet& set, Words way) const {
    Words word = each(0);
    for (unsigned entry = 0; entry < ways_; ++entry) {
      word = word | hn::IfThenElseZero(is_way(way, entry), set.state(entry));
    }
    return word;
  }

  void set_word_of(const LaneSet& set, Words way, Words word) const {
    for (unsigned entry = 0; entry < ways_; ++entry) {
      set.set_state(entry, hn::IfThenElse(is_way(way, entry), word, set.state(entry)));
    }
  }

  void promote(const LaneSet& set, Words bound) const {
    for (unsigned entry = 0; entry < entries_; ++entry) {
      const Words word = set.state(entry);
      set.set_state(entry, word + hn::IfThenElseZero(is_below(word, bound), each(kLayer)));
    }
  }

  Request look_up(const LaneSet& set, const LaneMiss& miss) const {
    Words bookmark = each(0);
    Words found = each(0);
    Words last = each(0);
    for (unsigned entry = entries_; entry-- > ways_;) {
      const Words word = set.state(entry);
      const Some is_here = hn::And(is_in_use(word), set.holds(entry, miss.tags));
      bookmark = hn::IfThenElse(is_here, each(entry), bookmark);
      found = hn::IfThenElse(is_here, word, found);
      last = hn::Max(last, word);
    }
    const Some is_tracked = is_set(bookmark);
    const Some has_room = hn::Not(is_in_use(last));
    const Words if_new = hn::IfThenElse(has_room, each(kLayer), free_layer());
    return {bookmark, hn::IfThenElse(is_tracked, bound_after(found), if_new), is_tracked, has_room};
  }

  /// The ways whose words are below it must stay.
  Words protected_bound(const LaneSet& set, const LaneMiss& miss, const Request& request) const {
    Words bound = each(0);
    for (unsigned prefix = 1; prefix < ways_; ++prefix) {
      const Words edge = each(std::uint64_t{prefix} * kLayer);
      const Some is_before = hn::And(miss.evicts, is_below(edge, request.bound));
      if (!any(is_before)) {
        break;
      }
      Words cached = each(0);
      for (unsigned entry = 0; entry < ways_; ++entry) {
        cached = plus_one_in(is_below(set.state(entry), edge), cached);
      }
      bound = hn::IfThenElse(hn::And(is_before, hn::Eq(cached, each(prefix))), edge, bound);
    }
    return bound;
  }

  Words victim(const LaneSet& set, const LaneMiss& miss, const Request& request) const {
    const Words bound = protected_bound(set, miss, request);
    const Some is_free_choice = hn::AndNot(request.is_tracked, request.has_room);
    // How useless a line is, if that counts, over its rank, over its way.
    Words worst = each(0);
    for (unsigned entry = 0; entry < ways_; ++entry) {
      const Words word = set.state(entry);
      Words claim = hn::ShiftLeft<8>(rank_of(word)) | each(entry);
      if (most_uses_ != 0) {
        const Words unused =
            hn::ShiftLeft<LaneForm::kLayerShift + 1>(each(most_uses_) - uses_of(word));
        claim = claim | hn::IfThenElseZero(is_free_choice, (word - in_first_layer(word)) + unused);
      }
      worst = hn::Max(worst, hn::IfThenZeroElse(is_below(word, bound), claim));
    }
    return each(1) << (worst & each(0xff));
  }

  /// The victim takes over the new line's bookmark, or else a free one. Returns the word that the
  /// way gets for it, or keeps.
  Words trade_with_bookmark(const LaneSet& set, const LaneMiss& miss, const Request& request,
                            Words way) const {
    Words free = each(0);
    for (unsigned entry = entries_; entry-- > ways_;) {
      free = hn::IfThenElse(is_in_use(set.state(entry)), free, each(entry));
    }
    const Words partner = hn::IfThenElse(hn::And(miss.misses, request.is_tracked), request.bookmark,
                                         hn::IfThenElseZero(miss.evicts, free));
    Tags victim_tags{each(0), each(0)};
    for (unsigned entry = 0; entry < ways_; ++entry) {
      set.read_tag(entry, is_way(way, entry), victim_tags);
    }
    Words word = word_of(set, way);
    const Words given = hn::IfThenElse(miss.evicts, word, in_first_layer(word) | free_layer());
    for (unsigned entry = ways_; entry < entries_; ++entry) {
      const Some trades = hn::Eq(partner, each(entry));
      word = hn::IfThenElse(trades, set.state(entry), word);
      set.set_state(entry, hn::IfThenElse(trades, given, set.state(entry)));
      set.write_tag(entry, trades, victim_tags);
    }
    return word;
  }

  void draw_rank(const LaneSet& set, Words way, Words vacated, Words valid_ways,
                 const LaneSeeds& seeds) const {
    const Some draws = is_set(way);
    const Words other_ways = hn::AndNot(way, valid_ways);
    Words tracked = hn::PopulationCount(other_ways);
    for (unsigned entry = ways_; entry < entries_; ++entry) {
      tracked = plus_one_in(is_in_use(set.state(entry)), tracked);
    }
    Words to_pass = seeds.draw(tracked + each(1), draws);
    Words successor = each(entries_);
    for (unsigned entry = 0; entry < entries_; ++entry) {
      const Words word = set.state(entry);
      const Some counts =
          entry < ways_ ? hn::TestBit(other_ways, each(bit(entry))) : is_in_use(word);
      successor = hn::IfThenElse(hn::And(counts, is_zero(to_pass)), word, successor);
      to_pass = less_one_in(counts, to_pass);
    }
    const Words before = rank_of(successor);
    const Words place = less_one_in(is_below(vacated, before), before);
    // Under the other seeds no rank reaches these.
    const Words closing = hn::IfThenElse(draws, vacated, each(kUse));
    const Words opening = hn::IfThenElse(draws, place, each(kUse));
    for (unsigned entry = 0; entry < entries_; ++entry) {
      const Words word = set.state(entry);
      const Words closed = less_one_in(is_below(closing, rank_of(word)), word);
      set.set_state(entry, less_one_in(is_below(rank_of(closed), opening), closed + each(1)));
    }
    set_word_of(set, way, place);
  }

  unsigned ways_;
  unsigned entries_;
  unsigned most_uses_;
};

}  // namespace dicecache::seeding::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
