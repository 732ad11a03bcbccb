// The phases that mark and nru share: a line is marked when used, and the marks of the allowed ways
// go when a miss in a full set finds none of them unmarked.
module dc_marks #(
    parameter int WAYS = 8
) (
    input  logic [WAYS-1:0] state_i,
    output logic [WAYS-1:0] next_state_o,
    output logic [WAYS-1:0] cleared_state_o,
    input  logic [WAYS-1:0] way_i,
    input  logic            filling_i,
    input  logic            full_i,
    input  logic [WAYS-1:0] allowed_ways_i,
    // The ways that may be evicted.
    output logic [WAYS-1:0] unmarked_o
);

  logic ends_phase;

  assign ends_phase = &(state_i | ~allowed_ways_i);
  assign cleared_state_o = '0;
  assign next_state_o = (filling_i && full_i && ends_phase ? state_i & ~allowed_ways_i : state_i) | way_i;
  assign unmarked_o = ends_phase ? allowed_ways_i : allowed_ways_i & ~state_i;

endmodule
