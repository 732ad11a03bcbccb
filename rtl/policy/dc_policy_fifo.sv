// First in, first out, as a round-robin counter that moves with each eviction, past the ways
// that are not allowed.
module dc_policy_fifo #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 3
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic                  filling_i,
    input  logic                  full_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [      WAYS-1:0] victim_o
);

  logic [STATE_BITS-1:0] following;

  dc_next_one #(.ITEMS(WAYS), .BITS(STATE_BITS)) u_pick (
      .mask_i  (allowed_ways_i),
      .start_i (state_i),
      .onehot_o(victim_o)
  );
  // The last way's one falls off, which gives 0.
  dc_onehot_index #(.ITEMS(WAYS)) u_following (.onehot_i(victim_o << 1), .index_o(following));

  assign cleared_state_o = '0;
  assign next_state_o = filling_i && full_i ? following : state_i;

endmodule
