// Raghavan and Snir's A^i: the state is the row to evict from, and chance picks within it.
module dc_policy_ai #(
    parameter int WAYS = 8,
    parameter int AI_I = 1,
    parameter int STATE_BITS = 1,
    parameter int RANGE_BITS = 3
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic                  filling_i,
    input  logic                  full_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  localparam int ROW_LENGTH = WAYS >> AI_I;

  if (AI_I < 0 || AI_I > 6 || ROW_LENGTH << AI_I != WAYS) begin : g_bad_i
    $error("2 ** AI_I must divide WAYS");
  end

  assign cleared_state_o = '0;
  assign next_state_o = state_i + STATE_BITS'(filling_i && full_i);
  assign range_o = RANGE_BITS'(full_i ? ROW_LENGTH : 1);

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign victim_o[way] = state_i == STATE_BITS'(way / ROW_LENGTH) &&
        drawn_i == RANGE_BITS'(way % ROW_LENGTH);
  end

endmodule
