// Least recently used.
module dc_policy_lru #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 24,
    parameter logic MASKS = 1'b1
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [      WAYS-1:0] victim_o
);

  dc_recency #(.WAYS(WAYS), .STATE_BITS(STATE_BITS), .MASKS(MASKS)) u_order (
      .state_i, .next_state_o, .cleared_state_o, .way_i,
      .to_last_i(1'b0),
      .allowed_ways_i, .victim_o
  );

endmodule
