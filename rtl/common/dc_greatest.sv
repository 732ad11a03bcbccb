// Among some of the items, those with the greatest value, and that value.
module dc_greatest #(
    parameter int ITEMS = 8,
    parameter int BITS  = 2
) (
    input  logic [     ITEMS-1:0] among_i,
    input  logic [ITEMS*BITS-1:0] values_i,
    output logic [     ITEMS-1:0] holders_o,
    output logic [      BITS-1:0] greatest_o
);

  logic [ITEMS-1:0] with_one;

  always_comb begin
    holders_o = among_i;
    for (int place = BITS - 1; place >= 0; place--) begin
      for (int item = 0; item < ITEMS; item++) with_one[item] = holders_o[item] && values_i[item*BITS+place];
      greatest_o[place] = |with_one;
      if (greatest_o[place]) holders_o = with_one;
    end
  end

endmodule
