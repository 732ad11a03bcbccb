// Stand-ins that can do all that the real modules do, and more.

// Any stream of bits, or of words.
module dc_xoshiro #(
    parameter int WORD_BITS = 0,
    localparam int BITS = dc_pkg::at_least_one(WORD_BITS)
) (
    input  logic            clk_i,
    input  logic            load_i,
    input  logic [    63:0] seed_i,
    input  logic            prime_i,
    input  logic            take_i,
    output logic [BITS-1:0] bits_o
);
  assign bits_o = $anyseq;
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

// Takes the place of the replacement unit in a dc_cache named u_cache. At any time it offers any way,
// and evicts any lines, among them the one in that way.
module any_victim #(
    parameter int WAYS = 2,
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS)
);
  (* probe = "u_cache.valid_ways" *) logic [WAYS-1:0] valid_ways;
  (* replaces = "u_cache.unit_ready" *) logic ready;
  (* replaces = "u_cache.victim_valid" *) logic offers;
  (* replaces = "u_cache.victim_way" *) logic [WAY_BITS-1:0] way;
  (* replaces = "u_cache.evicted_ways" *) logic [WAYS-1:0] evicted;
  logic [WAY_BITS+2*WAYS+1:0] choices;
  logic [WAY_BITS-1:0] any_way;
  logic [WAYS-1:0] some_ways, other_ways;

  assign choices = $anyseq;
  assign {ready, offers, any_way, some_ways, other_ways} = choices;
  assign way = any_way < WAYS ? any_way : '0;
  assign evicted = valid_ways & (WAYS'(1) << way | (some_ways & other_ways));
endmodule
