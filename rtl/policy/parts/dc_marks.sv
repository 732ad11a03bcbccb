// The phases that mark and nru share: a line is marked when used, and all marks go when a miss in
// a full set finds no unmarked line.
module dc_marks #(
    parameter int WAYS = 8
) (
    input  logic [WAYS-1:0] state_i,
    output logic [WAYS-1:0] next_state_o,
    output logic [WAYS-1:0] cleared_state_o,
    input  logic [WAYS-1:0] way_i,
    input  logic            filling_i,
    input  logic            full_i,
    // The ways that may be evicted.
    output logic [WAYS-1:0] unmarked_o
);

  assign cleared_state_o = '0;
  assign next_state_o = (filling_i && full_i && &state_i ? '0 : state_i) | way_i;
  assign unmarked_o = &state_i ? '1 : ~state_i;

endmodule
