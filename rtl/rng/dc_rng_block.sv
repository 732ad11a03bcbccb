// The generator and the exact sampler. It takes one bit a cycle, only during a draw, and counts it.
module dc_rng_block #(
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int RANGE_BITS = 4,
    parameter int COUNTER_BITS = 32,
    parameter logic THRIFTY = 1'b0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [            63:0] seed_i,
    input  logic                    seed_load_i,
    // Held, with a range of 2 or more, until draw_done_o has been high for its one cycle.
    input  logic                    draw_valid_i,
    input  logic [  RANGE_BITS-1:0] draw_range_i,
    // With THRIFTY, and held likewise: the value need only be 0 once in the range.
    input  logic                    draw_thrifty_i,
    output logic                    draw_done_o,
    // Steady until the next draw starts.
    output logic [  RANGE_BITS-1:0] draw_value_o,
    output logic [COUNTER_BITS-1:0] random_bits_o
);

  logic load, start, take, decided, drawing_q, primed_q;

  assign load  = !rst_ni || seed_load_i;
  assign start = draw_valid_i && !drawing_q && !draw_done_o;
  assign take  = drawing_q && primed_q && !load;

  always_ff @(posedge clk_i) begin
    primed_q <= !load;
    draw_done_o <= take && decided;
    if (!rst_ni) begin
      drawing_q <= 1'b0;
      random_bits_o <= '0;
    end else if (take) begin
      drawing_q <= !decided;
      random_bits_o <= random_bits_o + COUNTER_BITS'(1);
    end else if (start) begin
      drawing_q <= 1'b1;
    end
  end

  // The next bit of the stream is the lowest.
  logic [RANGE_BITS-1:0] window;

  // export: cut the branches not taken
  if (GENERATOR == "xoshiro") begin : g_xoshiro
    logic next_bit;
    dc_xoshiro u_xoshiro (
        .clk_i,
        .load_i (load),
        .seed_i,
        .prime_i(!primed_q),
        .take_i (take),
        .bit_o  (next_bit)
    );
    assign window = RANGE_BITS'(next_bit);
  end else begin : g_lfsr
    logic [LFSR_BITS-1:0] state;
    logic unused;
    dc_lfsr #(.BITS(LFSR_BITS)) u_lfsr (
        .clk_i,
        .load_i (load),
        .seed_i (seed_i[LFSR_BITS-1:0]),
        .take_i (take),
        .state_o(state)
    );
    assign window = RANGE_BITS'(state);
    assign unused = ^{seed_i, state};
  end

  // export: cut the branches not taken
  if (GENERATOR == "lfsr-overlap") begin : g_overlap
    logic unused;
    assign unused  = draw_thrifty_i;
    assign decided = 1'b1;
    always_ff @(posedge clk_i) begin
      if (take) draw_value_o <= window & (draw_range_i - RANGE_BITS'(1));
    end
  end else begin : g_exact
    logic unused;
    dc_sampler #(.RANGE_BITS(RANGE_BITS)) u_sampler (
        .clk_i,
        .start_i  (start),
        .range_i  (draw_range_i),
        .thrifty_i(THRIFTY && draw_thrifty_i),
        .take_i   (take),
        .bit_i    (window[0]),
        .decided_o(decided),
        .value_o  (draw_value_o)
    );
    assign unused = ^window;
  end

endmodule
