// A maximal Fibonacci LFSR that shifts towards bit 0, its output.
module dc_lfsr #(
    parameter int BITS = 32
) (
    input  logic            clk_i,
    input  logic            load_i,
    input  logic [BITS-1:0] seed_i,
    input  logic            take_i,
    output logic [BITS-1:0] state_o
);

  localparam logic [31:0] TAPS = BITS == 8 ? 32'h1d : BITS == 16 ? 32'h2d : 32'h40_0007;

  if (BITS != 8 && BITS != 16 && BITS != 32) begin : g_bad_bits
    $error("LFSR_BITS must be 8, 16 or 32");
  end

  always_ff @(posedge clk_i) begin
    if (load_i) state_o <= {seed_i[BITS-1:1], seed_i[0] || seed_i == '0};
    else if (take_i) state_o <= {^(state_o & TAPS[BITS-1:0]), state_o[BITS-1:1]};
  end

endmodule
