// xoshiro128++ as a stream of bits, each word from its top bit down. Or with WORD_BITS, so many
// of the top bits of each word at once, starting with the seed's.
module dc_xoshiro #(
    parameter int WORD_BITS = 0,
    localparam int BITS = dc_pkg::at_least_one(WORD_BITS)
) (
    input  logic            clk_i,
    input  logic            load_i,
    input  logic [    63:0] seed_i,
    // For a stream of bits, it must be high in the cycle after a load, to make the first word.
    input  logic            prime_i,
    input  logic            take_i,
    output logic [BITS-1:0] bits_o
);

  logic [31:0] a_q, b_q, c_q, d_q, word_q, sum, mixed;
  logic [4:0] taken_q;

  assign sum   = a_q + d_q;
  assign mixed = b_q ^ d_q;
  assign bits_o = word_q[31-:BITS];

  always_ff @(posedge clk_i) begin
    if (prime_i || (take_i && (WORD_BITS != 0 || &taken_q))) begin
      word_q <= {sum[24:0], sum[31:25]} + a_q;
      a_q <= a_q ^ mixed;
      b_q <= a_q ^ b_q ^ c_q;
      c_q <= a_q ^ c_q ^ (b_q << 9);
      d_q <= {mixed[20:0], mixed[31:21]};
    end else if (take_i) begin
      word_q <= word_q << 1;
    end
    if (take_i) taken_q <= taken_q + 5'd1;
    // The constants keep the state from being zero.
    if (load_i) begin
      {b_q, a_q} <= seed_i;
      c_q <= 32'h9e37_79b9;
      d_q <= 32'h7f4a_7c15;
      taken_q <= '0;
      if (WORD_BITS != 0) word_q <= seed_i[63:32];
    end
  end

endmodule
