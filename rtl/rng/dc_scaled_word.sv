// floor(word * range / 2 ** WORD_BITS), for a range of 1 to MOST. It is worked out for each of those, with one
// adder for each odd one, so a range that comes late only has to choose.
module dc_scaled_word #(
    parameter int WORD_BITS = 8,
    parameter int MOST = 8,
    parameter int BITS = 4
) (
    input  logic [WORD_BITS-1:0] word_i,
    input  logic [     BITS-1:0] range_i,
    output logic [     BITS-1:0] value_o
);

  localparam int VALUE_BITS = dc_pkg::index_bits(MOST);
  localparam int ROWS = 1 << VALUE_BITS;
  localparam int WIDE = WORD_BITS + VALUE_BITS;

  logic [(ROWS+1)*WIDE-1:0] products;
  // A range of ROWS is told by its low bits, so it has row 0.
  logic [VALUE_BITS*ROWS-1:0] columns;
  logic unused;

  always_comb begin
    products = '0;
    for (int range = 1; range <= MOST; range++) begin
      if (range % 2 == 0) begin
        products[range*WIDE+:WIDE] = products[range/2*WIDE+:WIDE] << 1;
      end else begin
        products[range*WIDE+:WIDE] =
            products[(range-(1<<$clog2(range+1)-1))*WIDE+:WIDE] + (WIDE'(word_i) << $clog2(range + 1) - 1);
      end
    end
    for (int range = 1; range <= ROWS; range++) begin
      for (int place = 0; place < VALUE_BITS; place++) begin
        columns[place*ROWS+range%ROWS] = 1 << place < range && products[range*WIDE+WORD_BITS+place];
      end
    end
  end

  for (genvar place = 0; place < BITS; place++) begin : g_place
    if (place < VALUE_BITS) begin : g_used
      logic [ROWS-1:0] column;
      assign column = columns[place*ROWS+:ROWS];
      assign value_o[place] = column[range_i[VALUE_BITS-1:0]];
    end else begin : g_zero
      assign value_o[place] = 1'b0;
    end
  end

  assign unused = ^{products, range_i};

endmodule
