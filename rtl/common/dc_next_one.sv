// Keeps only the first one of a mask at or above a place, or else its lowest.
module dc_next_one #(
    parameter int ITEMS = 8,
    parameter int BITS  = 3
) (
    input  logic [ITEMS-1:0] mask_i,
    input  logic [ BITS-1:0] start_i,
    output logic [ITEMS-1:0] onehot_o
);

  logic [ITEMS-1:0] later;

  assign later = mask_i & ({ITEMS{1'b1}} << start_i);

  dc_lowest_one #(.ITEMS(ITEMS)) u_first (.mask_i(|later ? later : mask_i), .onehot_o);

endmodule
