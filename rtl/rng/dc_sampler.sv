// An exactly uniform draw from a stream of bits, by the Fast Dice Roller. The value is always
// uniform below the span; what a rejection leaves of both is the start of the next try.
//
// A thrifty toss reads the bits as a binary fraction, and gives 0 if that is below 1 / range and
// otherwise 1. The span is the remainder of that long division, and `enough` its next digit.
module dc_sampler #(
    parameter int RANGE_BITS = 4
) (
    input  logic                  clk_i,
    input  logic                  start_i,
    // 2 or more, and steady during a draw.
    input  logic [RANGE_BITS-1:0] range_i,
    input  logic                  thrifty_i,
    input  logic                  take_i,
    input  logic                  bit_i,
    // This bit decides the draw, and value_o has it from the next cycle on.
    output logic                  decided_o,
    output logic [RANGE_BITS-1:0] value_o
);

  logic [RANGE_BITS-1:0] span_q;
  logic [RANGE_BITS:0] span, value;
  logic enough, rejected;

  assign span = {span_q, 1'b0};
  assign value = {value_o, bit_i};
  assign enough = span >= {1'b0, range_i};
  assign rejected = value >= {1'b0, range_i};
  assign decided_o = thrifty_i ? bit_i != enough || span == {1'b0, range_i} : enough && !rejected;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      span_q  <= RANGE_BITS'(1);
      value_o <= '0;
    end else if (take_i) begin
      span_q  <= span[RANGE_BITS-1:0] - (enough ? range_i : '0);
      value_o <= thrifty_i ? RANGE_BITS'(bit_i) : value[RANGE_BITS-1:0] - (rejected ? range_i : '0);
    end
  end

endmodule
