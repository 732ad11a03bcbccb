// It has the next bit of a stream ready, or with WORD_BITS the next word, and makes another in the cycle
// that this is taken.
module dc_generator #(
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int WORD_BITS = 0,
    localparam int BITS = dc_pkg::at_least_one(WORD_BITS)
) (
    input  logic            clk_i,
    input  logic            load_i,  // It wins over take_i
    input  logic [    63:0] seed_i,
    input  logic            prime_i, // As dc_xoshiro's
    input  logic            take_i,
    output logic [BITS-1:0] bits_o
);

  // export: cut the branches not taken
  if (GENERATOR == "xoshiro") begin : g_xoshiro
    dc_xoshiro #(.WORD_BITS(WORD_BITS)) u_xoshiro (.clk_i, .load_i, .seed_i, .prime_i, .take_i, .bits_o);
  end else if (GENERATOR == "counter") begin : g_counter
    logic unused;
    assign unused = ^{seed_i, prime_i};
    always_ff @(posedge clk_i) begin
      if (load_i) bits_o <= '0;
      else if (take_i) bits_o <= bits_o + BITS'(1);
    end
  end else begin : g_lfsr
    logic [LFSR_BITS-1:0] state;
    logic unused;
    dc_lfsr #(.BITS(LFSR_BITS), .STEPS(BITS), .CHECKED_BITS(WORD_BITS != 0 ? 4 : LFSR_BITS)) u_lfsr (
        .clk_i,
        .load_i,
        .seed_i (seed_i[LFSR_BITS-1:0]),
        .take_i,
        .state_o(state)
    );
    // The earliest bit of the stream is the highest.
    for (genvar place = 0; place < BITS; place++) begin : g_place
      assign bits_o[BITS-1-place] = state[place];
    end
    assign unused = ^{seed_i, prime_i, state};
  end

endmodule
