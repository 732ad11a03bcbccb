// The position of the one in a one-hot mask; zero if there is none.
module dc_onehot_index #(
    parameter int ITEMS = 8
) (
    input  logic [                    ITEMS-1:0] onehot_i,
    output logic [dc_pkg::index_bits(ITEMS)-1:0] index_o
);

  localparam int BITS = dc_pkg::index_bits(ITEMS);

  always_comb begin
    index_o = '0;
    for (int item = 0; item < ITEMS; item++) begin
      index_o = index_o | (BITS'(item) & {BITS{onehot_i[item]}});
    end
  end

endmodule
