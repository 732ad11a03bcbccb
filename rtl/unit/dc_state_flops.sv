// The sets' state in flip-flops, with a port for a hit and one for a fill. The fill wins over the hit, and
// clear_i over both.
module dc_state_flops #(
    parameter int SETS = 64,
    parameter int BITS = 8,
    localparam int SET_BITS = dc_pkg::index_bits(SETS)
) (
    input  logic                clk_i,
    input  logic                clear_i,
    input  logic [    BITS-1:0] cleared_state_i,

    input  logic                hit_i,
    input  logic [SET_BITS-1:0] hit_set_i,
    output logic [    BITS-1:0] hit_state_o,
    input  logic [    BITS-1:0] hit_state_i,

    input  logic                fill_i,
    input  logic [SET_BITS-1:0] set_i,
    output logic [    BITS-1:0] state_o,
    input  logic [    BITS-1:0] state_i
);

  // A power of two apart, so that choosing a row takes no multiplier.
  localparam int PITCH = 1 << $clog2(BITS);

  logic [SETS*PITCH-1:0] rows;

  for (genvar set = 0; set < SETS; set++) begin : g_set
    logic [BITS-1:0] row_q;
    always_ff @(posedge clk_i) begin
      if (clear_i) row_q <= cleared_state_i;
      else if (fill_i && set_i == SET_BITS'(set)) row_q <= state_i;
      else if (hit_i && hit_set_i == SET_BITS'(set)) row_q <= hit_state_i;
    end
    assign rows[set*PITCH+:PITCH] = PITCH'(row_q);
  end

  assign hit_state_o = rows[hit_set_i*PITCH+:BITS];
  assign state_o = rows[set_i*PITCH+:BITS];

endmodule
