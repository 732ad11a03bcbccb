// Tags with their valid bits, and the dirty bits. Those have a memory of their own, so that a write
// hit never writes the row that the next request is reading.
module dc_tag_array #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int TAG_BITS = 20
) (
    input  logic                                clk_i,

    input  logic                                read_i,
    input  logic [dc_pkg::index_bits(SETS)-1:0] read_set_i,
    // Compared with the set last read, and stored by a fill.
    input  logic [                TAG_BITS-1:0] tag_i,
    output logic [                    WAYS-1:0] match_o,
    output logic [                    WAYS-1:0] valid_ways_o,
    output logic [           WAYS*TAG_BITS-1:0] way_tags_o,

    // The rest act on this set. A way that is dropped becomes clean, and one also filled is valid.
    input  logic [dc_pkg::index_bits(SETS)-1:0] update_set_i,
    input  logic [                    WAYS-1:0] drop_ways_i,
    input  logic [                    WAYS-1:0] fill_ways_i,
    input  logic [                    WAYS-1:0] dirty_write_ways_i,
    input  logic                                dirty_i,
    input  logic                                read_dirty_i,
    output logic [                    WAYS-1:0] dirty_ways_o
);

  localparam int ENTRY_BITS = TAG_BITS + 1;

  logic [WAYS*ENTRY_BITS-1:0] written, row;

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign written[way*ENTRY_BITS+:ENTRY_BITS] = {fill_ways_i[way], tag_i};
    assign valid_ways_o[way] = row[way*ENTRY_BITS+TAG_BITS];
    assign way_tags_o[way*TAG_BITS+:TAG_BITS] = row[way*ENTRY_BITS+:TAG_BITS];
    assign match_o[way] = row[way*ENTRY_BITS+:ENTRY_BITS] == {1'b1, tag_i};
  end

  dc_ram #(.DEPTH(SETS), .LANES(WAYS), .LANE_BITS(ENTRY_BITS)) u_tags (
      .clk_i,
      .write_i(drop_ways_i | fill_ways_i),
      .write_row_i(update_set_i),
      .write_data_i(written),
      .read_i,
      .read_row_i(read_set_i),
      .read_data_o(row)
  );

  dc_ram #(.DEPTH(SETS), .LANES(WAYS), .LANE_BITS(1)) u_dirty (
      .clk_i,
      .write_i(drop_ways_i | dirty_write_ways_i),
      .write_row_i(update_set_i),
      .write_data_i({WAYS{dirty_i}}),
      .read_i(read_dirty_i),
      .read_row_i(update_set_i),
      .read_data_o(dirty_ways_o)
  );

endmodule
