// floor(word * range / 2 ** WORD_BITS), for a range of LEAST to MOST. It is worked out for each of those,
// so a range that comes late only has to choose.
module dc_scaled_word #(
    parameter int WORD_BITS = 8,
    parameter int LEAST = 1,
    parameter int MOST = 8,
    parameter int BITS = 4
) (
    input  logic [WORD_BITS-1:0] word_i,
    input  logic [     BITS-1:0] range_i,
    output logic [     BITS-1:0] value_o
);

  localparam int WIDE = WORD_BITS + BITS;

  always_comb begin
    value_o = '0;
    for (int range = LEAST; range <= MOST; range++) begin
      if (range_i == BITS'(range)) value_o = BITS'(WIDE'(word_i) * WIDE'(range) >> WORD_BITS);
    end
  end

endmodule
