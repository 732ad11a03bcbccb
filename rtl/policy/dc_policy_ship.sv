// The signature-based hit predictor. Its ports are dc_shared_state's. Training trails the accesses, so that
// one can come every cycle:
//
//   cycle 0   hit_i or fill_i   the set's signatures are read
//   cycle 1                     the way's signature is replaced, and its counter is read
//   cycle 2                     that counter is written
//
// The memories forward a write to a read of the same cycle. A hit in the cycle of a fill trains nothing.
module dc_policy_ship #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int BITS = 10,
    parameter int SAMPLE = 1,
    parameter int SPREAD = 1,
    parameter logic STAGED = 1'b1,
    localparam int SET_BITS = dc_pkg::index_bits(SETS)
) (
    input  logic                clk_i,
    input  logic                hit_i,
    input  logic [SET_BITS-1:0] hit_set_i,
    input  logic [    WAYS-1:0] hit_way_i,
    input  logic                fill_i,
    input  logic [SET_BITS-1:0] set_i,
    input  logic [    WAYS-1:0] way_i,
    input  logic                evicts_i,
    input  logic                pc_valid_i,
    input  logic [        63:0] pc_i,
    input  logic                plan_i,
    input  logic                clear_i,
    input  logic                table_reset_i,
    input  logic [    BITS-1:0] table_row_i,
    output logic [         1:0] new_age_o
);

  if (BITS < 1 || BITS > 16) begin : g_bad_bits
    $error("SHIP_BITS must be 1 to 16");
  end

  localparam int GROUPS = (SETS + SAMPLE - 1) / SAMPLE;
  localparam int ROW_BITS = dc_pkg::index_bits(GROUPS);
  // A signature, below a bit that says whether the line still holds it.
  localparam int ENTRY_BITS = BITS + 1;

  function automatic logic [2:0] trained(input logic [2:0] count, input logic up);
    trained = up ? count + 3'(!(&count)) : count - 3'(|count);
  endfunction

  logic [WAYS*ENTRY_BITS-1:0] entries, next_entries;
  logic [BITS-1:0] coming_signature, signature_q, filled_signature_q, held_signature, trained_row_q, written_row;
  logic [SET_BITS-1:0] set, set_q, written_set;
  logic [WAYS-1:0] way_q;
  logic [2:0] count, written_count, predicted;
  logic [31:0] place;
  logic hit_q, fill_q, evicts_q, is_sampled, holds, rises, falls, rises_q, falls_q, writes_count;

  assign set = fill_i ? set_i : hit_set_i;
  assign written_set = clear_i ? set_i : set_q;

  dc_set_place #(.SETS(SETS), .SAMPLE(SAMPLE), .SPREAD(SPREAD)) u_place (.set_i(written_set), .place_o(place));
  dc_fold #(.VALUE_BITS(64), .BITS(BITS)) u_signature (.value_i(pc_i), .folded_o(coming_signature));

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign next_entries[way*ENTRY_BITS+:ENTRY_BITS] =
        clear_i ? '0 : way_q[way] ? {fill_q, filled_signature_q} : entries[way*ENTRY_BITS+:ENTRY_BITS];
  end

  dc_state_store #(.SETS(GROUPS), .BITS(WAYS * ENTRY_BITS)) u_signatures (
      .clk_i,
      .read_i(hit_i || fill_i),
      .read_set_i(ROW_BITS'(32'(set) / SAMPLE)),
      .state_o(entries),
      .write_i(is_sampled && (hit_q || fill_q || clear_i)),
      .write_set_i(ROW_BITS'(32'(written_set) / SAMPLE)),
      .write_state_i(next_entries)
  );

  dc_onehot_mux #(.ITEMS(WAYS), .BITS(ENTRY_BITS)) u_held (
      .select_i(way_q),
      .items_i (entries),
      .item_o  ({holds, held_signature})
  );

  assign is_sampled = place == 0;
  assign rises = hit_q && is_sampled && holds;
  // An invalidated line is no victim, and teaches nothing.
  assign falls = fill_q && evicts_q && is_sampled && holds;

  always_ff @(posedge clk_i) begin
    if (pc_valid_i) signature_q <= coming_signature;
    {hit_q, fill_q, evicts_q} <= {hit_i && !fill_i, fill_i, evicts_i};
    {set_q, way_q, filled_signature_q} <= {set, fill_i ? way_i : hit_way_i, signature_q};
    {rises_q, falls_q, trained_row_q} <= {rises, falls, held_signature};
  end

  assign writes_count = table_reset_i || rises_q || falls_q;
  assign written_row = table_reset_i ? table_row_i : trained_row_q;
  assign written_count = table_reset_i ? 3'd1 : trained(count, rises_q);

  dc_state_store #(.SETS(1 << BITS), .BITS(3)) u_counters (
      .clk_i,
      .read_i(plan_i || hit_q || fill_q),
      .read_set_i(plan_i ? signature_q : held_signature),
      .state_o(count),
      .write_i(writes_count),
      .write_set_i(written_row),
      .write_state_i(written_count)
  );

  if (STAGED) begin : g_planned
    // From the plan to the fill, nothing else reads the counters.
    assign predicted = count;
  end else begin : g_at_once
    logic [2:0] stored, with_earlier;

    // A copy gives a second read port. The two trainings that are under way are added to what it says.
    dc_state_store #(.SETS(1 << BITS), .BITS(3)) u_copy (
        .clk_i,
        .read_i(1'b1),
        .read_set_i(coming_signature),
        .state_o(stored),
        .write_i(writes_count),
        .write_set_i(written_row),
        .write_state_i(written_count)
    );
    assign with_earlier = writes_count && trained_row_q == signature_q ? written_count : stored;
    assign predicted = (rises || falls) && held_signature == signature_q ? trained(with_earlier, hit_q) : with_earlier;
  end

  assign new_age_o = {!(&predicted), predicted == '0};

endmodule
