// Any allowed way is as likely a victim as any other.
module dc_policy_random #(
    parameter int WAYS = 8,
    parameter int RANGE_BITS = 4
) (
    input  logic                  full_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  logic [RANGE_BITS-1:0] count;

  dc_pick_one #(.ITEMS(WAYS)) u_pick (.mask_i(allowed_ways_i), .n_i(drawn_i), .count_o(count), .onehot_o(victim_o));

  assign range_o = full_i ? count : RANGE_BITS'(1);

endmodule
