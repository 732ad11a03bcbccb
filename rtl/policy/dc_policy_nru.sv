// Not recently used: the victim is the lowest unmarked way.
module dc_policy_nru #(
    parameter int WAYS = 8
) (
    input  logic [WAYS-1:0] state_i,
    output logic [WAYS-1:0] next_state_o,
    output logic [WAYS-1:0] cleared_state_o,
    input  logic [WAYS-1:0] way_i,
    input  logic            filling_i,
    input  logic            full_i,
    input  logic [WAYS-1:0] allowed_ways_i,
    output logic [WAYS-1:0] victim_o
);

  logic [WAYS-1:0] unmarked;

  dc_marks #(.WAYS(WAYS)) u_marks (
      .state_i, .next_state_o, .cleared_state_o, .way_i, .filling_i, .full_i, .allowed_ways_i,
      .unmarked_o(unmarked)
  );
  dc_lowest_one #(.ITEMS(WAYS)) u_pick (.mask_i(unmarked), .onehot_o(victim_o));

endmodule
