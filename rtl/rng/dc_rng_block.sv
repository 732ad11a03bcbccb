// The generator and the sampler. Only during a draw, it takes one bit a cycle or with DRAW_BITS one word,
// and counts that.
module dc_rng_block #(
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int RANGE_BITS = 4,
    parameter int COUNTER_BITS = 32,
    parameter logic THRIFTY = 1'b0,
    parameter int DRAW_BITS = 0
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [            63:0] seed_i,
    input  logic                    seed_load_i,
    // Held until draw_done_o has been high for its one cycle, or else the draw is given up. The range is
    // 2 or more, or with DRAW_BITS 1 or more.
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
  assign take  = draw_valid_i && drawing_q && primed_q && !load;

  always_ff @(posedge clk_i) begin
    primed_q <= !load;
    draw_done_o <= take && decided;
    if (!rst_ni) begin
      drawing_q <= 1'b0;
      random_bits_o <= '0;
    end else if (take) begin
      drawing_q <= !decided;
      random_bits_o <= random_bits_o + COUNTER_BITS'(dc_pkg::at_least_one(DRAW_BITS));
    end else if (start || !draw_valid_i) begin
      drawing_q <= start;
    end
  end

  // export: cut the branches not taken
  if (DRAW_BITS != 0) begin : g_words
    localparam int WIDE = DRAW_BITS + RANGE_BITS;
    logic [DRAW_BITS-1:0] word;
    logic unused;
    dc_generator #(.GENERATOR(GENERATOR), .LFSR_BITS(LFSR_BITS), .WORD_BITS(DRAW_BITS)) u_words (
        .clk_i,
        .load_i (load),
        .seed_i,
        .prime_i(1'b0),
        .take_i (take),
        .bits_o (word)
    );
    assign unused  = draw_thrifty_i;
    assign decided = 1'b1;
    always_ff @(posedge clk_i) begin
      if (take) draw_value_o <= RANGE_BITS'(WIDE'(word) * WIDE'(draw_range_i) >> DRAW_BITS);
    end
  end else if (GENERATOR == "counter") begin : g_counter
    logic [RANGE_BITS-1:0] count_q, value;
    logic unused;
    assign unused  = ^{seed_i, draw_thrifty_i};
    assign decided = 1'b1;
    assign value   = count_q < draw_range_i ? count_q : '0;
    always_ff @(posedge clk_i) begin
      if (take) {draw_value_o, count_q} <= {value, value + RANGE_BITS'(1)};
      if (load) count_q <= '0;
    end
  end else if (GENERATOR == "lfsr-overlap") begin : g_overlap
    logic [LFSR_BITS-1:0] state;
    logic unused;
    dc_lfsr #(.BITS(LFSR_BITS)) u_lfsr (
        .clk_i,
        .load_i (load),
        .seed_i (seed_i[LFSR_BITS-1:0]),
        .take_i (take),
        .state_o(state)
    );
    assign unused  = ^{seed_i, state, draw_thrifty_i};
    assign decided = 1'b1;
    always_ff @(posedge clk_i) begin
      if (take) draw_value_o <= RANGE_BITS'(state) & (draw_range_i - RANGE_BITS'(1));
    end
  end else begin : g_exact
    logic next_bit;
    dc_generator #(.GENERATOR(GENERATOR), .LFSR_BITS(LFSR_BITS)) u_bits (
        .clk_i,
        .load_i (load),
        .seed_i,
        .prime_i(!primed_q),
        .take_i (take),
        .bits_o (next_bit)
    );
    dc_sampler #(.RANGE_BITS(RANGE_BITS)) u_sampler (
        .clk_i,
        .start_i  (start),
        .range_i  (draw_range_i),
        .thrifty_i(THRIFTY && draw_thrifty_i),
        .take_i   (take),
        .bit_i    (next_bit),
        .decided_o(decided),
        .value_o  (draw_value_o)
    );
  end

endmodule
