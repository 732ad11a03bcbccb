// Mark for the caches of CORE-V Wally, in place of its src/cache/cacheLRU.sv. The ports are the host's.
//
// Wally reads VictimWay all through a miss, for the write-back and again for the refill. It needs no
// register: the cache blocks, and only a hit or a fill changes what the unit names.
module cacheLRU #(
    // Wally gives these three by position.
    parameter int NUMWAYS = 8,
    parameter int SETLEN = 6,
    parameter int NUMSETS = 64,
    // seed_word(1), as `--seed 1`.
    parameter logic [63:0] SEED = 64'h910a_2dec_8902_5cc1
) (
    input  logic               clk,
    input  logic               reset,
    input  logic               CacheEn,               // Low while a stall holds a hit, which then counts once
    input  logic [ SETLEN-1:0] PAdr,                  // The set of this cycle's access
    input  logic [ SETLEN-1:0] CacheSetLRU,           // That of the next, which flip-flops do not need
    input  logic [NUMWAYS-1:0] HitWay,
    input  logic [NUMWAYS-1:0] ValidWay,
    input  logic               LRUWriteEn,            // A hit or a fill, but not one that is flushed
    input  logic               SetValid,              // A whole line is written
    input  logic               InvalidateCache,
    input  logic               InvalidateFlushStage,  // It cancels InvalidateCache
    output logic [NUMWAYS-1:0] VictimWay
);

  logic used, fills, unused;
  logic [dc_pkg::index_bits(NUMWAYS)-1:0] hit_way, victim_way;

  assign used = CacheEn && LRUWriteEn;
  // cbo.zero raises SetValid for a line that hits, too.
  assign fills = SetValid && HitWay == '0;
  assign VictimWay = NUMWAYS'(1) << victim_way;
  assign unused = ^CacheSetLRU;

  dc_onehot_index #(.ITEMS(NUMWAYS)) u_hit_way (.onehot_i(HitWay), .index_o(hit_way));

  // Wally cannot wait for a RAM to be swept after a reset or fence.i, so the state is in flip-flops.
  /* verilator lint_off PINCONNECTEMPTY */
  dc_same_cycle_unit #(
      .SETS(NUMSETS),
      .WAYS(NUMWAYS),
      .POLICY("mark"),
      .GENERATOR("lfsr"),
      .LFSR_BITS(16),
      .DRAW_BITS(8),
      .STATE("flops")
  ) u_unit (
      .clk_i(clk),
      .rst_ni(!reset),
      .seed_i(SEED),
      .clear_i(InvalidateCache && !InvalidateFlushStage),

      .hit_i(used && !fills),
      .hit_set_i(PAdr),
      .hit_way_i(hit_way),

      .set_i(PAdr),
      .valid_ways_i(ValidWay),
      .allowed_ways_i('1),
      .victim_way_o(victim_way),
      .fill_i(used && fills),
      .fill_way_i(victim_way),

      .tag_i('0), .pc_i('0), .seed_load_i(1'b0), .way_tags_i('0), .coming_set_i('0),
      .state_i('0), .hit_state_i('0),
      .victim_valid_o(), .ready_o(), .next_state_o(), .hit_next_state_o(), .cleared_state_o(),
      .draw_o(), .draw_range_o(), .guard_alarm_o(), .guard_fallback_o(), .guard_proved_o()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule
