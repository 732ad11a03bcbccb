// A maximal Fibonacci LFSR that shifts towards bit 0, its output.
module dc_lfsr #(
    parameter int BITS  = 32,
    // The shifts that one take makes.
    parameter int STEPS = 1,
    // If so many of the seed's low bits are zero, the lowest is set. Fewer take less logic.
    parameter int CHECKED_BITS = BITS
) (
    input  logic            clk_i,
    input  logic            load_i,
    input  logic [BITS-1:0] seed_i,
    input  logic            take_i,
    output logic [BITS-1:0] state_o
);

  // Primitive polynomials without their leading terms, as in hw/rng/lfsr.hpp. The table is read at
  // elaboration, so no simulation can reach it.
  // verilator coverage_off
  function automatic logic [63:0] taps(input int bits);
    case (bits)
      5, 11, 21, 29, 35: taps = 64'h5;
      10, 17, 20, 25, 28, 31, 41, 52: taps = 64'h9;
      9, 39: taps = 64'h11;
      13, 24, 45, 64: taps = 64'h1b;
      8, 50: taps = 64'h1d;
      23, 47: taps = 64'h21;
      18, 19, 27, 61: taps = 64'h27;
      14: taps = 64'h2b;
      16, 57: taps = 64'h2d;
      40: taps = 64'h39;
      26, 53, 55: taps = 64'h47;
      51: taps = 64'h4b;
      12, 30, 33, 37: taps = 64'h53;
      43: taps = 64'h59;
      38, 58: taps = 64'h63;
      44: taps = 64'h65;
      62: taps = 64'h69;
      49: taps = 64'h71;
      56, 59: taps = 64'h95;
      42: taps = 64'h99;
      34: taps = 64'h119;
      54: taps = 64'h149;
      36: taps = 64'h183;
      46: taps = 64'h1c1;
      48: taps = 64'h291;
      32: taps = 64'h400007;
      default: taps = 64'h3;
    endcase
  endfunction
  // verilator coverage_on

  localparam logic [BITS-1:0] TAPS = BITS'(taps(BITS));

  logic [BITS-1:0] shifted;

  always_comb begin
    shifted = state_o;
    for (int step = 0; step < STEPS; step++) shifted = {^(shifted & TAPS), shifted[BITS-1:1]};
  end

  always_ff @(posedge clk_i) begin
    if (load_i) state_o <= {seed_i[BITS-1:1], seed_i[0] || seed_i[CHECKED_BITS-1:0] == '0};
    else if (take_i) state_o <= shifted;
  end

endmodule
