// Static re-reference interval prediction: a new line is nearly old.
module dc_policy_srrip #(
    parameter int WAYS = 8
) (
    input  logic [2*WAYS-1:0] state_i,
    output logic [2*WAYS-1:0] next_state_o,
    output logic [2*WAYS-1:0] cleared_state_o,
    input  logic [  WAYS-1:0] way_i,
    input  logic              filling_i,
    input  logic              full_i,
    output logic [  WAYS-1:0] victim_o
);

  dc_rereference #(.WAYS(WAYS)) u_ages (.new_age_i(2'd2), .*);

endmodule
