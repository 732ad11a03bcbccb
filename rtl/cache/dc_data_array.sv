// A memory with a row for each word of the cache. A word's place is {way, set, word}, each of at least
// one bit. The other ports are dc_ram's.
module dc_data_array #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int WORDS = 8,
    parameter int LANES = 1,
    parameter int LANE_BITS = 8,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int WORD_BITS = dc_pkg::index_bits(WORDS),
    localparam int PLACE_BITS = WAY_BITS + SET_BITS + WORD_BITS
) (
    input  logic                       clk_i,
    input  logic [          LANES-1:0] write_i,
    input  logic [     PLACE_BITS-1:0] write_place_i,
    input  logic [LANES*LANE_BITS-1:0] write_data_i,
    input  logic                       read_i,
    input  logic [     PLACE_BITS-1:0] read_place_i,
    output logic [LANES*LANE_BITS-1:0] read_data_o
);

  localparam int ROWS = WAYS * SETS * WORDS;
  localparam int ROW_BITS = dc_pkg::index_bits(ROWS);

  function automatic logic [ROW_BITS-1:0] row_of(input logic [PLACE_BITS-1:0] place);
    row_of = ROW_BITS'(place[SET_BITS+WORD_BITS+:WAY_BITS]) << $clog2(SETS * WORDS) |
        ROW_BITS'(place[WORD_BITS+:SET_BITS]) << $clog2(WORDS) | ROW_BITS'(place[WORD_BITS-1:0]);
  endfunction

  dc_ram #(.DEPTH(ROWS), .LANES(LANES), .LANE_BITS(LANE_BITS)) u_ram (
      .clk_i,
      .write_i,
      .write_row_i(row_of(write_place_i)),
      .write_data_i,
      .read_i,
      .read_row_i(row_of(read_place_i)),
      .read_data_o
  );

endmodule
