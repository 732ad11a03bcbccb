// The item that a one-hot mask selects; zero if the mask is.
module dc_onehot_mux #(
    parameter int ITEMS = 8,
    parameter int BITS  = 4
) (
    input  logic [     ITEMS-1:0] select_i,
    input  logic [ITEMS*BITS-1:0] items_i,
    output logic [      BITS-1:0] item_o
);

  always_comb begin
    item_o = '0;
    for (int item = 0; item < ITEMS; item++) begin
      item_o = item_o | (items_i[item*BITS+:BITS] & {BITS{select_i[item]}});
    end
  end

endmodule
