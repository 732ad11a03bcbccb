// The data path of a cache that serves nothing during a miss: the data array, and one AXI4 burst each
// way. It does what dc_sequencer orders, in the same cycle. With MSHRS, dc_overlap takes its place.
module dc_blocking #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int WORD_BITS = dc_pkg::index_bits(WORDS),
    localparam int PLACE_BITS = WAY_BITS + SET_BITS + WORD_BITS
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,

    input  dc_pkg::array_orders_t    arrays_i,
    input  dc_pkg::transfer_starts_t start_i,
    output dc_pkg::transfer_status_t reader_o,
    output dc_pkg::transfer_status_t writer_o,
    input  logic [    SET_BITS-1:0]  set_i,               // Of the word to install, like the next two
    input  logic [    WAY_BITS-1:0]  way_i,
    input  logic [   WORD_BITS-1:0]  word_i,
    input  logic [ADDRESS_BITS-1:0]  address_i,           // Of the request, like the next three
    input  logic [8*WORD_BYTES-1:0]  wdata_i,
    input  logic [  WORD_BYTES-1:0]  strobes_i,
    input  logic [  PLACE_BITS-1:0]  hit_place_i,
    input  logic [ADDRESS_BITS-1:0]  victim_address_i,    // Of the line to write back, in set_i
    input  logic [    WAY_BITS-1:0]  victim_way_i,
    output logic [8*WORD_BYTES-1:0]  rsp_rdata_o,

    output logic                     awvalid_o,
    input  logic                     awready_i,
    output logic [ADDRESS_BITS-1:0]  awaddr_o,
    output logic [             7:0]  awlen_o,
    output logic [             2:0]  awsize_o,
    output logic [             1:0]  awburst_o,
    output logic [             2:0]  awprot_o,
    output logic                     wvalid_o,
    input  logic                     wready_i,
    output logic [8*WORD_BYTES-1:0]  wdata_o,
    output logic [  WORD_BYTES-1:0]  wstrb_o,
    output logic                     wlast_o,
    input  logic                     bvalid_i,
    output logic                     bready_o,
    input  logic [             1:0]  bresp_i,
    output logic                     arvalid_o,
    input  logic                     arready_i,
    output logic [ADDRESS_BITS-1:0]  araddr_o,
    output logic [             7:0]  arlen_o,
    output logic [             2:0]  arsize_o,
    output logic [             1:0]  arburst_o,
    output logic [             2:0]  arprot_o,
    input  logic                     rvalid_i,
    output logic                     rready_o,
    input  logic [8*WORD_BYTES-1:0]  rdata_i,
    input  logic [             1:0]  rresp_i,
    input  logic                     rlast_i
);

  localparam int WORD_SHIFT = $clog2(WORD_BYTES);
  localparam int LINE_SHIFT = $clog2(WORDS * WORD_BYTES);

  logic [8*WORD_BYTES-1:0] refill_word;
  logic [WORD_BYTES-1:0] written_bytes;
  logic [WORD_BITS-1:0] drain_word;
  logic drain_read, unused;

  assign written_bytes = arrays_i.installing ? '1 : arrays_i.write_hit ? strobes_i : '0;
  assign unused = ^{arrays_i.reread_tags, arrays_i.read_dirty};

  // Its output register is both the response and the next beat of a write-back.
  dc_data_array #(.SETS(SETS), .WAYS(WAYS), .WORDS(WORDS), .LANES(WORD_BYTES)) u_data (
      .clk_i,
      .write_i(written_bytes),
      .write_place_i(arrays_i.running ? hit_place_i : {way_i, set_i, word_i}),
      .write_data_i(arrays_i.running ? wdata_i : refill_word),
      .read_i(arrays_i.read_hit || drain_read),
      .read_place_i(arrays_i.running ? hit_place_i : {victim_way_i, set_i, drain_word}),
      .read_data_o(rsp_rdata_o)
  );

  dc_axi_reader #(.ADDRESS_BITS(ADDRESS_BITS), .WORD_BYTES(WORD_BYTES), .WORDS(WORDS)) u_reader (
      .clk_i, .rst_ni,
      .start_i(start_i.refill),
      .address_i(address_i >> LINE_SHIFT << LINE_SHIFT),
      .busy_o(reader_o.busy),
      .failed_o(reader_o.failed),
      .word_i(arrays_i.installing && WORDS > 1 ? word_i + WORD_BITS'(1) : '0),
      .word_o(refill_word),
      .arvalid_o, .arready_i, .araddr_o, .arlen_o, .arsize_o, .arburst_o, .arprot_o, .rvalid_i, .rready_o,
      .rdata_i, .rresp_i, .rlast_i
  );

  dc_axi_writer #(.ADDRESS_BITS(ADDRESS_BITS), .WORD_BYTES(WORD_BYTES), .WORDS(WORDS)) u_writer (
      .clk_i, .rst_ni,
      .start_line_i(start_i.write_back),
      .line_address_i(victim_address_i),
      .read_o(drain_read),
      .read_word_o(drain_word),
      .line_data_i(rsp_rdata_o),
      .start_word_i(start_i.write_through),
      .word_address_i(address_i >> WORD_SHIFT << WORD_SHIFT),
      .word_data_i(wdata_i),
      .word_strobes_i(strobes_i),
      .busy_o(writer_o.busy),
      .failed_o(writer_o.failed),
      .awvalid_o, .awready_i, .awaddr_o, .awlen_o, .awsize_o, .awburst_o, .awprot_o, .wvalid_o, .wready_i,
      .wdata_o, .wstrb_o, .wlast_o, .bvalid_i, .bready_o, .bresp_i
  );

endmodule
