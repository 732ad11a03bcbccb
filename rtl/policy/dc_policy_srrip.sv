// Static re-reference interval prediction: a new line is nearly old. For drrip and ship,
// dc_shared_state predicts another age.
module dc_policy_srrip #(
    parameter int WAYS = 8
) (
    input  logic [2*WAYS-1:0] state_i,
    output logic [2*WAYS-1:0] next_state_o,
    output logic [2*WAYS-1:0] cleared_state_o,
    input  logic [  WAYS-1:0] way_i,
    input  logic              filling_i,
    input  logic              full_i,
    input  logic [  WAYS-1:0] allowed_ways_i,
    input  logic [       1:0] new_age_i,
    output logic [  WAYS-1:0] victim_o
);

  dc_rereference #(.WAYS(WAYS)) u_ages (
      .state_i, .next_state_o, .cleared_state_o, .way_i, .filling_i, .full_i, .new_age_i, .allowed_ways_i,
      .victim_o
  );

endmodule
