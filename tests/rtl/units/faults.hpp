#pragma once

#include <string>
#include <vector>

namespace dicecache::test {

/// An expression in a file of rtl, and a wrong one for it.
struct UnitFault {
  std::string what;
  std::string file;
  std::string right;
  std::string wrong;
};

inline const std::vector<UnitFault> kUnitFaults = {
    {"a hit lost beside a fill in its set", "unit/dc_same_cycle_unit", "hit_i && hit_set == set",
     "1'b0"},
    {"a hit in another set taken for the fill's", "unit/dc_same_cycle_unit", "hit_set == set",
     "1'b1"},
    {"full only if every way is valid", "unit/dc_same_cycle_unit", "valid_ways_i | ~allowed_ways_i",
     "valid_ways_i"},
    {"an empty way that is not allowed", "unit/dc_same_cycle_unit",
     "allowed_ways_i & ~valid_ways_i", "~valid_ways_i"},
    {"a victim among no ways", "unit/dc_same_cycle_unit", "|allowed_ways_i", "1'b1"},
    {"the victim filled in place of fill_way_i", "unit/dc_same_cycle_unit",
     "WAYS'(1) << fill_way_i", "WAYS'(1) << victim_way_o"},
    {"a fill beside a clear", "unit/dc_same_cycle_unit", "ready_o && !clear_i", "ready_o"},
    {"a word for an empty way", "unit/dc_same_cycle_unit", "GUIDE_PICKS && full", "GUIDE_PICKS"},
    {"a seed that is not loaded again", "unit/dc_same_cycle_unit", "!running || seed_load_i",
     "!running"},
    {"a guide that draws in a stay", "unit/dc_same_cycle_unit", "is_mark ? '0 : guide_drawn",
     "guide_drawn"},
    {"a RAM that is read late", "unit/dc_same_cycle_unit", "SETS > 1 ? coming_set_i : '0", "set"},
    {"a hit that wins over a fill", "unit/dc_state_flops", "fill_i && set_i == SET_BITS'(set)",
     "fill_i && set_i == SET_BITS'(set) && !(hit_i && hit_set_i == set_i)"},
    {"a sweep that leaves the table out", "unit/dc_sweep", "!fresh_o || &table_row_o", "1'b1"},
    {"marks lost outside the mask", "policy/parts/dc_marks", "state_i & ~allowed_ways_i",
     "WAYS'(0)"},
    {"lines that age outside the mask", "policy/parts/dc_rereference", "allowed_ways_i[way]",
     "1'b1"},
    {"a tree that ignores the mask", "policy/dc_policy_plru", "state_i | ~lower_open", "state_i"},
    {"ship: a prediction before the last training", "policy/dc_policy_ship",
     "(rises || falls) && held_signature == signature_q", "1'b0"},
    {"ship: a prediction before the training being written", "policy/dc_policy_ship",
     "writes_count && trained_row_q == signature_q", "1'b0"},
    {"ship: a hit that trains beside a fill", "policy/dc_policy_ship", "hit_i && !fill_i", "hit_i"},
    {"guard: a stay that starts late", "guard/dc_guard_account",
     "runs_out || (fallback_o ? |(dwell_q >> 1) : was_mark)",
     "fallback_o ? dwell_q > 1 : was_mark"},
    {"guard: a stay that ends late", "guard/dc_guard_account", "|(dwell_q >> 1)", "was_mark"},
    {"guard: unmarked ways counted outside the mask", "guard/dc_guard_intervals",
     "allowed_ways_i & ~marks_i", "~marks_i"},
    {"a cancel only of a victim", "unit/dc_multicycle_unit", "cancel_i && in_miss",
     "cancel_i && victim_valid_o"},
    {"a slower unit that ignores the mask", "unit/dc_multicycle_unit", "allowed & ~valid_ways_i",
     "~valid_ways_i"},
    {"a late hit from another set", "unit/dc_multicycle_unit", "hit_set_q == set_q", "1'b1"},
    {"a late hit on the way that was filled", "unit/dc_late_hits", "late_q & ~filled_way_i",
     "late_q"},
    {"a fill stored under a hit", "unit/dc_late_hits", "!hit_stored_i", "1'b1"},
    {"a late hit served under another", "unit/dc_late_hits", "stored_q && !hit_i", "stored_q"},
    {"a draw that is not given up", "rng/dc_rng_block", "start || !draw_valid_i", "start"}};

}  // namespace dicecache::test
