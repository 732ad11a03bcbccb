// Bimodal re-reference interval prediction: a new line is old, but for one in THROTTLE.
module dc_policy_brrip #(
    parameter int WAYS = 8,
    parameter int THROTTLE = 32,
    parameter int RANGE_BITS = 6
) (
    input  logic [    2*WAYS-1:0] state_i,
    output logic [    2*WAYS-1:0] next_state_o,
    output logic [    2*WAYS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic                  filling_i,
    input  logic                  full_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  assign range_o = RANGE_BITS'(THROTTLE);

  dc_rereference #(.WAYS(WAYS)) u_ages (
      .state_i, .next_state_o, .cleared_state_o, .way_i, .filling_i, .full_i,
      .new_age_i({1'b1, drawn_i != '0}),
      .allowed_ways_i, .victim_o
  );

endmodule
