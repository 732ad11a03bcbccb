// Equitable's ranks, a permutation over all entries. A line that was not tracked takes a uniformly
// random place among the tracked ones: the draw names the line to go just before, or none.
// The pick's steps: 0 exchange with the bookmark, 1 close the gap, 2 read the place, 3 open it.
module dc_drawn_ranks #(
    parameter int WAYS = 8,
    parameter int BOOKMARKS = 5,
    localparam int ENTRIES = WAYS + BOOKMARKS,
    localparam int RANK_BITS = $clog2(ENTRIES),
    localparam int STATE_BITS = ENTRIES * RANK_BITS,
    localparam int RANGE_BITS = $clog2(ENTRIES + 1)
) (
    input  logic                  clk_i,
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic                  filling_i,
    input  logic                  pick_i,
    input  logic [           7:0] step_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    // From dc_layers.
    input  logic [      WAYS-1:0] fill_way_i,
    input  logic [ BOOKMARKS-1:0] slot_i,
    input  logic                  was_tracked_i,
    input  logic [   ENTRIES-1:0] tracked_i
);

  logic [STATE_BITS-1:0] exchanged, ranks_q;
  logic [RANK_BITS-1:0] vacated, successor_rank, place_q;
  logic [RANGE_BITS-1:0] others;
  logic [ENTRIES-1:0] successor, is_new_line;

  dc_entry_swap #(.WAYS(WAYS), .BOOKMARKS(BOOKMARKS), .BITS(RANK_BITS)) u_exchange (
      .clk_i,
      .way_i(fill_way_i),
      .slot_i,
      .fields_i(state_i),
      .fields_o(exchanged),
      .way_field_o(vacated)
  );
  dc_nth_one #(.ITEMS(ENTRIES)) u_successor (
      .clk_i,
      .mask_i(tracked_i),
      .n_i(drawn_i),
      .count_o(others),
      .onehot_o(successor)
  );
  dc_onehot_mux #(.ITEMS(ENTRIES), .BITS(RANK_BITS)) u_successor_rank (
      .select_i(successor),
      .items_i (ranks_q),
      .item_o  (successor_rank)
  );

  assign range_o = (was_tracked_i ? '0 : others) + RANGE_BITS'(1);
  assign is_new_line = ENTRIES'(fill_way_i);
  assign next_state_o = filling_i ? ranks_q : state_i;

  always_ff @(posedge clk_i) place_q <= |successor ? successor_rank : RANK_BITS'(ENTRIES - 1);

  for (genvar entry = 0; entry < ENTRIES; entry++) begin : g_entry
    logic [RANK_BITS-1:0] rank_q;
    assign ranks_q[entry*RANK_BITS+:RANK_BITS] = rank_q;
    assign cleared_state_o[entry*RANK_BITS+:RANK_BITS] = RANK_BITS'(entry);

    always_ff @(posedge clk_i) begin
      if (pick_i && step_i == 8'd0) begin
        rank_q <= exchanged[entry*RANK_BITS+:RANK_BITS];
      end else if (pick_i && !was_tracked_i && step_i == 8'd1) begin
        if (rank_q > vacated) rank_q <= rank_q - RANK_BITS'(1);
      end else if (pick_i && !was_tracked_i && step_i == 8'd3) begin
        if (is_new_line[entry]) rank_q <= place_q;
        else if (rank_q >= place_q) rank_q <= rank_q + RANK_BITS'(1);
      end
    end
  end

endmodule
