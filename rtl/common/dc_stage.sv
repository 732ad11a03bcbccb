// A register if STAGED, and otherwise a wire.
module dc_stage #(
    parameter int BITS = 1,
    parameter logic STAGED = 1'b1
) (
    input  logic            clk_i,
    input  logic [BITS-1:0] d_i,
    output logic [BITS-1:0] q_o
);

  if (STAGED) begin : g_register
    always_ff @(posedge clk_i) q_o <= d_i;
  end else begin : g_wire
    logic unused;
    assign unused = clk_i;
    assign q_o = d_i;
  end

endmodule
