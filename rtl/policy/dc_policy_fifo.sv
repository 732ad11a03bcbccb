// First in, first out, as a round-robin counter that moves with each eviction.
module dc_policy_fifo #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 3
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic                  filling_i,
    input  logic                  full_i,
    output logic [      WAYS-1:0] victim_o
);

  assign cleared_state_o = '0;
  assign next_state_o = !(filling_i && full_i) ? state_i :
      state_i == STATE_BITS'(WAYS - 1) ? '0 : state_i + STATE_BITS'(1);
  assign victim_o = WAYS'(1) << state_i;

endmodule
