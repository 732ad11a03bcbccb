// Tree pseudo-LRU for any number of ways. Node n parts way n from way n + 1, and its bit is set when
// it points to the higher side. An odd span of ways has its extra way on the lower side. A side with no
// allowed way is never taken.
module dc_policy_plru #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 7
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [      WAYS-1:0] victim_o
);

  // The nodes above a way that have it on their higher side, or on their lower.
  function automatic logic [STATE_BITS-1:0] nodes_above(input int target, input logic higher);
    int low, high, node;
    nodes_above = '0;
    low = 0;
    high = WAYS - 1;
    while (low < high) begin
      node = (low + high) / 2;
      if ((target > node) == higher) nodes_above = nodes_above | STATE_BITS'(1) << node;
      if (target > node) low = node + 1;
      else high = node;
    end
  endfunction

  logic [WAYS*STATE_BITS-1:0] to_clear, to_set;
  logic [STATE_BITS-1:0] cleared, set, higher_open, lower_open, points;

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    localparam logic [STATE_BITS-1:0] HIGHER = nodes_above(way, 1'b1);
    localparam logic [STATE_BITS-1:0] LOWER = nodes_above(way, 1'b0);
    assign to_clear[way*STATE_BITS+:STATE_BITS] = HIGHER;
    assign to_set[way*STATE_BITS+:STATE_BITS] = LOWER;
    assign victim_o[way] = (points & (HIGHER | LOWER)) == HIGHER;
  end

  dc_onehot_mux #(.ITEMS(WAYS), .BITS(STATE_BITS)) u_cleared (
      .select_i(way_i),
      .items_i (to_clear),
      .item_o  (cleared)
  );
  dc_onehot_mux #(.ITEMS(WAYS), .BITS(STATE_BITS)) u_set (
      .select_i(way_i),
      .items_i (to_set),
      .item_o  (set)
  );

  // Given several ways, a one-hot mux gives the OR of their items.
  dc_onehot_mux #(.ITEMS(WAYS), .BITS(STATE_BITS)) u_higher_open (
      .select_i(allowed_ways_i),
      .items_i (to_clear),
      .item_o  (higher_open)
  );
  dc_onehot_mux #(.ITEMS(WAYS), .BITS(STATE_BITS)) u_lower_open (
      .select_i(allowed_ways_i),
      .items_i (to_set),
      .item_o  (lower_open)
  );

  assign points = higher_open & (state_i | ~lower_open);
  assign cleared_state_o = '0;
  assign next_state_o = (state_i & ~cleared) | set;

endmodule
