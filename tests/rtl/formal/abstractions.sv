// Stand-ins that can do all that the real modules do, and more.

// Any stream of bits.
module dc_xoshiro (
    input  logic        clk_i,
    input  logic        load_i,
    input  logic [63:0] seed_i,
    input  logic        prime_i,
    input  logic        take_i,
    output logic        bit_o
);
  assign bit_o = $anyseq;
endmodule

// The real memory, which prove renames dc_real_ram. A read of a row that is being written gives
// anything, and something else in each cycle until the next read.
module dc_ram #(
    parameter int DEPTH = 64,
    parameter int LANES = 1,
    parameter int LANE_BITS = 8
) (
    input  logic                                 clk_i,
    input  logic [                    LANES-1:0] write_i,
    input  logic [dc_pkg::index_bits(DEPTH)-1:0] write_row_i,
    input  logic [          LANES*LANE_BITS-1:0] write_data_i,
    input  logic                                 read_i,
    input  logic [dc_pkg::index_bits(DEPTH)-1:0] read_row_i,
    output logic [          LANES*LANE_BITS-1:0] read_data_o
);
  logic [LANES*LANE_BITS-1:0] stored, noise;
  logic collided_q;

  dc_real_ram #(.DEPTH(DEPTH), .LANES(LANES), .LANE_BITS(LANE_BITS)) u_real (.read_data_o(stored), .*);

  always_ff @(posedge clk_i) if (read_i) collided_q <= |write_i && write_row_i == read_row_i;

  assign noise = $anyseq;
  assign read_data_o = collided_q ? noise : stored;
endmodule
