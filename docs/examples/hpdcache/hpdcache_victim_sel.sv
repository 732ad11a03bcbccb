// Mark for HPDcache, in place of its rtl/src/hpdcache_victim_sel.sv. The ports are the host's.
//
// The host never says that it has taken a victim. It also asks for misses that it then puts on hold, such
// as one to a line that is on its way, and it reports a refill just as it does a hit. So the marks are kept
// here, and a fill is split in two: asking takes a word and may end the phase, and the refill sets the mark.
module hpdcache_victim_sel #(
    // Its victimSel is ignored, and the types give the shape.
    parameter HPDcacheCfg = 1'b0,
    parameter type hpdcache_set_t = logic [5:0],
    parameter type hpdcache_way_vector_t = logic [7:0],
    // seed_word(1), as `--seed 1`.
    parameter logic [63:0] SEED = 64'h910a_2dec_8902_5cc1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,

    input  logic                 updt_i,            // A hit or a refill, never beside sel_victim_i
    input  hpdcache_set_t        updt_set_i,
    input  hpdcache_way_vector_t updt_way_i,

    input  logic                 sel_victim_i,      // A miss, which may be asked about again
    input  hpdcache_set_t        sel_victim_set_i,
    input  hpdcache_way_vector_t sel_dir_valid_i,
    input  hpdcache_way_vector_t sel_dir_fetch_i,   // The ways that wait for a refill
    input  hpdcache_way_vector_t sel_dir_wback_i,
    input  hpdcache_way_vector_t sel_dir_dirty_i,
    output hpdcache_way_vector_t sel_victim_way_o   // With no way, the miss waits
);

  localparam int SETS = 1 << $bits(hpdcache_set_t);
  localparam int WAYS = $bits(hpdcache_way_vector_t);

  hpdcache_way_vector_t [SETS-1:0] marks_q;
  hpdcache_way_vector_t marks, marks_after_fill, marks_after_hit;
  logic [dc_pkg::index_bits(WAYS)-1:0] hit_way, victim_way;
  logic has_victim, asks, mark_is_coming, unused;

  assign marks = marks_q[sel_victim_set_i];
  assign asks = sel_victim_i && has_victim;
  assign sel_victim_way_o = WAYS'(has_victim) << victim_way;
  // Then this miss may be to the very line that is coming, which must not end the phase.
  assign mark_is_coming = |(sel_dir_fetch_i & ~marks);
  assign unused = ^{HPDcacheCfg, sel_dir_wback_i, sel_dir_dirty_i};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) marks_q <= '0;
    else if (updt_i) marks_q[updt_set_i] <= marks_after_hit;
    else if (asks && !mark_is_coming) marks_q[sel_victim_set_i] <= marks_after_fill & ~sel_victim_way_o;
  end

  dc_onehot_index #(.ITEMS(WAYS)) u_hit_way (.onehot_i(updt_way_i), .index_o(hit_way));

  /* verilator lint_off PINCONNECTEMPTY */
  dc_same_cycle_unit #(
      .SETS(SETS),
      .WAYS(WAYS),
      .POLICY("mark"),
      .GENERATOR("lfsr"),
      .LFSR_BITS(16),
      .DRAW_BITS(8),
      .STATE("host"),
      .ASYNC_RESET(1)
  ) u_unit (
      .clk_i,
      .rst_ni,
      .seed_i(SEED),

      .hit_i(updt_i),
      .hit_set_i(updt_set_i),
      .hit_way_i(hit_way),
      .hit_state_i(marks_q[updt_set_i]),
      .hit_next_state_o(marks_after_hit),

      .set_i(sel_victim_set_i),
      .valid_ways_i(sel_dir_valid_i),
      .allowed_ways_i(~sel_dir_fetch_i),
      .victim_way_o(victim_way),
      .victim_valid_o(has_victim),
      .fill_i(asks),
      .fill_way_i(victim_way),
      .state_i(marks),
      .next_state_o(marks_after_fill),

      .tag_i('0), .pc_i('0), .clear_i(1'b0), .seed_load_i(1'b0), .way_tags_i('0), .coming_set_i('0),
      .ready_o(), .cleared_state_o(),
      .draw_o(), .draw_range_o(), .guard_alarm_o(), .guard_fallback_o(), .guard_proved_o()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule
