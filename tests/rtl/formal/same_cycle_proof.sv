// The same-cycle unit under any requests, masks and words. With STATE "host", its state is arbitrary too.
module same_cycle_proof #(
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    parameter logic [dc_pkg::NAME_BITS-1:0] STATE = "host",
    parameter int SETS = 2,
    parameter int WAYS = 3,
    parameter int AI_I = 0,
    parameter int DRAW_BITS = 5,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS)
) (
    input  logic                clk_i,
    input  logic                want_hit_i,
    input  logic                want_fill_i,
    input  logic [         3:0] want_clear_i,
    input  logic                seed_load_i,
    input  logic [SET_BITS-1:0] coming_set_i,
    input  logic [SET_BITS-1:0] any_hit_set_i,
    input  logic [WAY_BITS-1:0] hit_way_i,
    input  logic [WAY_BITS-1:0] fill_way_i,
    input  logic [    WAYS-1:0] valid_ways_i,
    input  logic [    WAYS-1:0] allowed_ways_i,
    input  logic [         1:0] tag_i,
    input  logic [  2*WAYS-1:0] way_tags_i,
    input  logic [       255:0] any_state_i,

    output logic bad_illegal_victim,
    output logic bad_empty_way_not_first,
    output logic bad_marked_line_evicted,
    output logic bad_word_taken,
    output logic reach_masked_eviction,
    output logic reach_new_phase,
    output logic reach_hit_beside_fill
);

  logic rst_ni = 1'b0;
  logic ready, hit, fill, clear, victim_valid, draws, full;
  logic [SET_BITS-1:0] set, hit_set, watched_set;
  logic [WAY_BITS-1:0] victim_way;
  logic [WAYS-1:0] victim, hit_way, fill_way, empty, marks_q, hit_marks;

  assign watched_set = $anyconst;
  assign hit_set = STATE == "ram" ? set : any_hit_set_i;
  assign {victim, hit_way, fill_way} = {WAYS'(1) << victim_way, WAYS'(1) << hit_way_i, WAYS'(1) << fill_way_i};
  assign empty = allowed_ways_i & ~valid_ways_i;
  assign full = empty == '0;
  assign clear = ready && &want_clear_i;
  assign hit = ready && want_hit_i && |hit_way;
  assign fill = ready && want_fill_i && |(fill_way & allowed_ways_i);

  dc_same_cycle_unit #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(4),
      .ADDRESS_BITS($clog2(SETS) + 4),
      .POLICY(POLICY),
      .STATE(STATE),
      .DRAW_BITS(DRAW_BITS),
      .AI_I(AI_I),
      .THROTTLE(3),
      .SAMPLE(2),
      .SHIP_BITS(1)
  ) u_unit (
      .seed_i(64'd0),
      .hit_i(hit),
      .hit_set_i(hit_set),
      .set_i(set),
      .pc_i(64'(tag_i)),
      .victim_way_o(victim_way),
      .victim_valid_o(victim_valid),
      .fill_i(fill),
      .ready_o(ready),
      .clear_i(clear),
      .state_i(any_state_i),
      .hit_state_i(any_state_i >> 128),
      .draw_o(draws),
      .clk_i, .rst_ni, .hit_way_i, .valid_ways_i, .allowed_ways_i, .tag_i, .fill_way_i, .seed_load_i, .way_tags_i,
      .coming_set_i
  );

  // The marks as the algorithm defines them, from the ports alone.
  assign hit_marks = marks_q | (hit && hit_set == watched_set ? hit_way : '0);

  always_ff @(posedge clk_i) begin
    rst_ni <= 1'b1;
    set <= coming_set_i;
    if (!rst_ni || clear) marks_q <= '0;
    else if (!fill || set != watched_set) marks_q <= hit_marks;
    else if (full && (allowed_ways_i & ~hit_marks) == '0) marks_q <= (hit_marks & ~allowed_ways_i) | fill_way;
    else marks_q <= hit_marks | fill_way;
  end

  assign bad_illegal_victim = ready && (victim_valid != |allowed_ways_i || (victim_valid && !(victim & allowed_ways_i)));
  assign bad_empty_way_not_first = ready && !full && victim != (empty & WAYS'(~empty + 1));
  assign bad_marked_line_evicted = (POLICY == "mark" || POLICY == "nru") && STATE != "host" && ready && full &&
      set == watched_set && |(victim & marks_q) && |(allowed_ways_i & ~marks_q);
  assign bad_word_taken = POLICY == "mark" || POLICY == "random" ? draws != (fill && full && !clear) : draws && !fill;
  assign reach_masked_eviction = fill && full && !(&allowed_ways_i) && victim[WAYS-1];
  assign reach_new_phase = fill && full && set == watched_set && &marks_q;
  assign reach_hit_beside_fill = hit && fill && full && hit_set == set && hit_way == victim;

endmodule
