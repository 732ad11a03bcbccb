// The randomized marking algorithm: the victim is uniform among the unmarked ways.
module dc_policy_mark #(
    parameter int WAYS = 8,
    parameter int RANGE_BITS = 4
) (
    input  logic                  clk_i,
    input  logic [      WAYS-1:0] state_i,
    output logic [      WAYS-1:0] next_state_o,
    output logic [      WAYS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic                  filling_i,
    input  logic                  full_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  logic [WAYS-1:0] unmarked, unmarked_q;
  logic [RANGE_BITS-1:0] count;

  dc_marks #(.WAYS(WAYS)) u_marks (.unmarked_o(unmarked), .*);

  always_ff @(posedge clk_i) unmarked_q <= unmarked;

  dc_nth_one #(.ITEMS(WAYS)) u_pick (
      .clk_i,
      .mask_i(unmarked_q),
      .n_i(drawn_i),
      .count_o(count),
      .onehot_o(victim_o)
  );

  assign range_o = full_i ? count : RANGE_BITS'(1);

endmodule
