// Keeps only the lowest one of a mask.
module dc_lowest_one #(
    parameter int ITEMS = 8
) (
    input  logic [ITEMS-1:0] mask_i,
    output logic [ITEMS-1:0] onehot_o
);

  logic seen;

  always_comb begin
    seen = 1'b0;
    for (int item = 0; item < ITEMS; item++) begin
      onehot_o[item] = mask_i[item] && !seen;
      seen = seen || mask_i[item];
    end
  end

endmodule
