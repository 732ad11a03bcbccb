// The XOR of all pieces of BITS bits. With no bits it is 0.
module dc_fold #(
    parameter int VALUE_BITS = 64,
    parameter int BITS = 10
) (
    input  logic [                VALUE_BITS-1:0] value_i,
    output logic [dc_pkg::at_least_one(BITS)-1:0] folded_o
);

  localparam int PIECE_BITS = dc_pkg::at_least_one(BITS);
  localparam int PIECES = (VALUE_BITS + PIECE_BITS - 1) / PIECE_BITS;

  logic [PIECES*PIECE_BITS-1:0] padded;

  assign padded = (PIECES * PIECE_BITS)'(value_i);

  for (genvar place = 0; place < PIECE_BITS; place++) begin : g_place
    logic [PIECES-1:0] column;
    for (genvar piece = 0; piece < PIECES; piece++) begin : g_piece
      assign column[piece] = padded[piece*PIECE_BITS+place];
    end
    assign folded_o[place] = BITS > 0 && ^column;
  end

endmodule
