// The RNG block, asked for draws and thrifty tosses of any range at any time, and reseeded at any time.
// Any draw may be given up.
module sampler_proof #(
    parameter int RANGE_BITS = 4
) (
    input  logic                  clk_i,
    input  logic                  ask_i,
    // Several bits, so that random runs get far.
    input  logic [           4:0] give_up_i,
    input  logic [RANGE_BITS-1:0] range_i,
    input  logic                  thrifty_i,
    input  logic                  seed_load_i,
    output logic                  bad_out_of_range,
    output logic                  bad_unasked_draw,
    output logic                  bad_value_moves,
    output logic                  reach_rejected_draw,
    output logic                  reach_top_value
);

  logic rst_ni = 1'b0;
  logic asking_q, started_q, has_value_q, thrifty_q, done;
  logic [RANGE_BITS-1:0] range_q, value, value_q;
  logic [3:0] bits, bits_before_q;

  dc_rng_block #(.RANGE_BITS(RANGE_BITS), .COUNTER_BITS(4), .THRIFTY(1'b1)) u_rng (
      .seed_i(64'd0),
      .draw_valid_i(asking_q),
      .draw_range_i(range_q),
      .draw_thrifty_i(thrifty_q),
      .draw_done_o(done),
      .draw_value_o(value),
      .random_bits_o(bits),
      .*
  );

  always_ff @(posedge clk_i) begin
    rst_ni <= 1'b1;
    started_q <= asking_q && !done;
    has_value_q <= done || (has_value_q && !asking_q);
    value_q <= value;
    if (!asking_q || done) begin
      asking_q <= ask_i && range_i >= 2;
      range_q <= range_i;
      thrifty_q <= thrifty_i;
      bits_before_q <= bits;
    end else if (&give_up_i) begin
      asking_q <= 1'b0;
    end
    if (!rst_ni) {asking_q, started_q, has_value_q} <= '0;
  end

  // In every cycle of a draw, so what a rejection leaves over cannot overflow either.
  assign bad_out_of_range = rst_ni && started_q && value >= range_q;
  assign bad_unasked_draw = rst_ni && done && !started_q;
  assign bad_value_moves = rst_ni && has_value_q && value != value_q;

  assign reach_rejected_draw = rst_ni && done && !thrifty_q && 4'(bits - bits_before_q) > RANGE_BITS;
  assign reach_top_value = rst_ni && done && &range_q && value == range_q - 1;

endmodule
