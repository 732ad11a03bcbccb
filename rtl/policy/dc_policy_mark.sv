// The randomized marking algorithm: the victim is uniform among the unmarked ways.
module dc_policy_mark #(
    parameter int WAYS = 8,
    parameter int RANGE_BITS = 4,
    parameter logic STAGED = 1'b1
) (
    input  logic                  clk_i,
    input  logic [      WAYS-1:0] state_i,
    output logic [      WAYS-1:0] next_state_o,
    output logic [      WAYS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic                  filling_i,
    input  logic                  full_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  logic [WAYS-1:0] unmarked;
  logic [RANGE_BITS-1:0] count;

  dc_marks #(.WAYS(WAYS)) u_marks (
      .state_i, .next_state_o, .cleared_state_o, .way_i, .filling_i, .full_i, .allowed_ways_i,
      .unmarked_o(unmarked)
  );

  // export: cut the branches not taken, in every instance
  if (STAGED) begin : g_staged
    logic [WAYS-1:0] unmarked_q;
    always_ff @(posedge clk_i) unmarked_q <= unmarked;
    dc_nth_one #(.ITEMS(WAYS)) u_pick (
        .clk_i,
        .mask_i(unmarked_q),
        .n_i(drawn_i),
        .count_o(count),
        .onehot_o(victim_o)
    );
  end else begin : g_at_once
    logic unused;
    assign unused = clk_i;
    dc_pick_one #(.ITEMS(WAYS)) u_pick (.mask_i(unmarked), .n_i(drawn_i), .count_o(count), .onehot_o(victim_o));
  end

  assign range_o = full_i ? count : RANGE_BITS'(1);

endmodule
