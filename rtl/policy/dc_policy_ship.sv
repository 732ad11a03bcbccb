// The signature-based hit predictor. Training trails the unit, so that a hit can come every cycle:
//
//   cycle 0   the unit takes the request     the set's signatures are read
//   cycle 1   hit_i, or later commit_i       the counter of the way's signature is read
//   cycle 2                                  that counter is written
//
// Both memories forward a write to a read of the same cycle.
module dc_policy_ship #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int BITS = 10,
    parameter int SAMPLE = 1,
    parameter int SPREAD = 1,
    localparam int SET_BITS = dc_pkg::index_bits(SETS)
) (
    input  logic                clk_i,
    input  logic [  2*WAYS-1:0] state_i,
    output logic [  2*WAYS-1:0] next_state_o,
    output logic [  2*WAYS-1:0] cleared_state_o,
    input  logic [    WAYS-1:0] way_i,
    input  logic                filling_i,
    input  logic                full_i,
    input  logic [SET_BITS-1:0] set_i,
    input  logic                plan_i,
    input  logic                ready_i,
    input  logic [SET_BITS-1:0] coming_set_i,
    input  logic [        63:0] coming_pc_i,
    input  logic                hit_i,
    input  logic                commit_i,
    input  logic                clear_i,
    input  logic                table_reset_i,
    input  logic [    BITS-1:0] table_row_i,
    output logic [    WAYS-1:0] victim_o
);

  if (BITS < 1 || BITS > 16) begin : g_bad_bits
    $error("SHIP_BITS must be 1 to 16");
  end

  localparam int GROUPS = (SETS + SAMPLE - 1) / SAMPLE;
  localparam int ROW_BITS = dc_pkg::index_bits(GROUPS);
  // A signature, below a bit that says whether the line still holds it.
  localparam int ENTRY_BITS = BITS + 1;

  logic [WAYS*ENTRY_BITS-1:0] entries, next_entries;
  logic [BITS-1:0] coming_signature, signature_q, held_signature, trained_row_q;
  logic [2:0] count, next_count;
  logic [31:0] place;
  logic is_sampled, holds, rises_q, falls_q;

  dc_set_place #(.SETS(SETS), .SAMPLE(SAMPLE), .SPREAD(SPREAD)) u_place (.set_i, .place_o(place));

  assign is_sampled = place == 0;

  dc_fold #(.VALUE_BITS(64), .BITS(BITS)) u_signature (.value_i(coming_pc_i), .folded_o(coming_signature));

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign next_entries[way*ENTRY_BITS+:ENTRY_BITS] =
        clear_i ? '0 : way_i[way] ? {filling_i, signature_q} : entries[way*ENTRY_BITS+:ENTRY_BITS];
  end

  dc_state_store #(.SETS(GROUPS), .BITS(WAYS * ENTRY_BITS)) u_signatures (
      .clk_i,
      .read_i(ready_i),
      .read_set_i(ROW_BITS'(32'(coming_set_i) / SAMPLE)),
      .state_o(entries),
      .write_i(is_sampled && (hit_i || commit_i || clear_i)),
      .write_set_i(ROW_BITS'(32'(set_i) / SAMPLE)),
      .write_state_i(next_entries)
  );

  dc_onehot_mux #(.ITEMS(WAYS), .BITS(ENTRY_BITS)) u_held (
      .select_i(way_i),
      .items_i (entries),
      .item_o  ({holds, held_signature})
  );

  always_ff @(posedge clk_i) begin
    if (ready_i) signature_q <= coming_signature;
    trained_row_q <= held_signature;
    rises_q <= hit_i && is_sampled && holds;
    // An invalidated line is no victim, and teaches nothing.
    falls_q <= commit_i && full_i && is_sampled && holds;
  end

  assign next_count = rises_q ? count + 3'(!(&count)) : count - 3'(|count);

  // From the plan to the commit, its output is the counter of the new line's signature.
  dc_state_store #(.SETS(1 << BITS), .BITS(3)) u_counters (
      .clk_i,
      .read_i(plan_i || hit_i || commit_i),
      .read_set_i(plan_i ? signature_q : held_signature),
      .state_o(count),
      .write_i(table_reset_i || rises_q || falls_q),
      .write_set_i(table_reset_i ? table_row_i : trained_row_q),
      .write_state_i(table_reset_i ? 3'd1 : next_count)
  );

  dc_rereference #(.WAYS(WAYS)) u_ages (.new_age_i({!(&count), count == '0}), .*);

endmodule
