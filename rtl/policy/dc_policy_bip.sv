// The bimodal insertion policy: as lip, but one new line in THROTTLE enters as in lru.
module dc_policy_bip #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 24,
    parameter int THROTTLE = 32,
    parameter int RANGE_BITS = 6,
    parameter logic MASKS = 1'b1
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic                  filling_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  assign range_o = RANGE_BITS'(THROTTLE);

  dc_recency #(.WAYS(WAYS), .STATE_BITS(STATE_BITS), .MASKS(MASKS)) u_order (
      .state_i, .next_state_o, .cleared_state_o, .way_i,
      .to_last_i(filling_i && drawn_i != '0),
      .allowed_ways_i, .victim_o
  );

endmodule
