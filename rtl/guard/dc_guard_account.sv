// The half of the guard that all sets share. It sets the guide's misses against those that the optimum
// is proved to have, and says when Mark must take over.
module dc_guard_account #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    // The most that one interval can prove.
    parameter int WIDTH = 16,
    localparam int COUNT_BITS = $clog2(WIDTH + 1)
) (
    input  logic                  clk_i,
    input  logic                  rst_ni,
    input  logic [COUNT_BITS-1:0] proved_i,   // By this fill; steady for three cycles before commit_i
    input  logic                  commit_i,   // The fill takes place
    output logic                  is_mark_o,  // It follows a commit by two cycles
    output logic                  alarm_o     // For one cycle after the fill that raised it
);

  // 2 H_k - 1 in sixteenths, rounded down. Only at one and two ways is that a whole number, and there
  // no term is cut short.
  function automatic int price_for(input int ways);
    int sum;
    sum = 0;
    for (int term = 1; term <= ways; term++) sum = sum + (32 << 20) / term;
    price_for = (sum >> 20) - 16;
  endfunction

  localparam int PRICE = price_for(WAYS);
  localparam int TOP_LEVEL = 20;
  localparam logic [63:0] LINES = 64'(SETS) * 64'(WAYS);
  // In sixteenths of a miss, like the balance.
  localparam logic [63:0] ONE_MISS = 16;
  localparam logic [63:0] GRANT = 8 * LINES * ONE_MISS;
  localparam logic [63:0] CEILING = 40 * LINES * ONE_MISS;
  localparam logic [63:0] BURNT = 32 * LINES * ONE_MISS;
  localparam logic [63:0] SHORTEST_STAY = 4 * LINES;
  // Above level 0 the balance is not cut, so it can pass the ceiling by a payment a level.
  localparam int OVERSHOOT = (TOP_LEVEL + 1) * PRICE * WIDTH;
  localparam int BALANCE_BITS = $clog2(CEILING + 64'(OVERSHOOT));
  localparam int DWELL_BITS = $clog2((SHORTEST_STAY << TOP_LEVEL) + 1);

  logic [BALANCE_BITS-1:0] balance_q;
  logic [DWELL_BITS-1:0] dwell_q;
  logic [4:0] level_q;

  // The balance after this fill, worked out in three steps. The top bit is the sign.
  logic [BALANCE_BITS:0] gain_q, funds_q;
  logic is_negative, is_high_q;

  assign is_negative = funds_q[BALANCE_BITS];

  always_ff @(posedge clk_i) begin
    gain_q <= (BALANCE_BITS + 1)'(proved_i) * (BALANCE_BITS + 1)'(PRICE) - (BALANCE_BITS + 1)'(ONE_MISS);
    funds_q <= {1'b0, balance_q} + gain_q;
    is_high_q <= funds_q >= (BALANCE_BITS + 1)'(CEILING);

    is_mark_o <= |dwell_q;
    alarm_o <= commit_i && !is_mark_o && is_negative;
    if (commit_i) begin
      if (is_mark_o) begin
        dwell_q <= dwell_q - DWELL_BITS'(1);
      end else if (is_negative) begin
        dwell_q   <= DWELL_BITS'(SHORTEST_STAY) << level_q;
        level_q   <= level_q + 5'(level_q != 5'(TOP_LEVEL));
        balance_q <= BALANCE_BITS'(GRANT);
      end else if (!is_high_q) begin
        balance_q <= BALANCE_BITS'(funds_q);
      end else if (level_q == '0) begin
        balance_q <= BALANCE_BITS'(CEILING);
      end else begin
        balance_q <= BALANCE_BITS'(funds_q) - BALANCE_BITS'(BURNT);
        level_q   <= level_q - 5'd1;
      end
    end
    if (!rst_ni) begin
      balance_q <= BALANCE_BITS'(GRANT);
      {dwell_q, level_q, alarm_o} <= '0;
    end
  end

endmodule
