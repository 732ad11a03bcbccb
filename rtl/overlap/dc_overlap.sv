// What lets misses overlap. The sequencer settles each request's tags and policy state at once, starts
// its refill, and leaves the rest as a job. Jobs are done in order, so none can overtake another's data.
//
//   dc_sequencer ──▶ queue of jobs ──▶ dc_job_runner ──▶ response
//        │                               ▲       │
//        └──▶ dc_refills ────────────────┘       └──▶ dc_write_buffer
module dc_overlap #(
    parameter int MSHRS = 2,
    parameter int QUEUE_DEPTH = 32,
    parameter int WRITE_SLOTS = 4,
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

    output dc_pkg::room_t            room_o,
    input  dc_pkg::transfer_starts_t start_i,
    input  logic                     job_valid_i,
    input  dc_pkg::job_t             job_i,
    input  logic [  PLACE_BITS-1:0]  job_place_i,         // In dc_data_array
    input  logic [ADDRESS_BITS-1:0]  address_i,           // Of the request, like the next three
    input  logic [8*WORD_BYTES-1:0]  wdata_i,
    input  logic [  WORD_BYTES-1:0]  strobes_i,
    input  logic [             2:0]  prot_i,
    input  logic [ADDRESS_BITS-1:0]  victim_address_i,    // Of the line to write back

    output dc_pkg::response_t        rsp_o,
    output logic [8*WORD_BYTES-1:0]  rsp_rdata_o,
    output logic [    WAY_BITS-1:0]  rsp_way_o,
    input  logic                     rsp_ready_i,
    output logic                     write_lost_o,
    output logic [ADDRESS_BITS-1:0]  lost_addr_o,
    output logic                     memory_idle_o,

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
    output logic [             2:0]  arid_o,
    output logic [ADDRESS_BITS-1:0]  araddr_o,
    output logic [             7:0]  arlen_o,
    output logic [             2:0]  arsize_o,
    output logic [             1:0]  arburst_o,
    output logic [             2:0]  arprot_o,
    input  logic                     rvalid_i,
    output logic                     rready_o,
    input  logic [             2:0]  rid_i,
    input  logic [8*WORD_BYTES-1:0]  rdata_i,
    input  logic [             1:0]  rresp_i
);

  localparam int WORD_SHIFT = $clog2(WORD_BYTES);
  localparam int LINE_SHIFT = $clog2(WORDS * WORD_BYTES);

  dc_pkg::job_t job;
  logic [PLACE_BITS-1:0] job_place, read_place, write_place;
  logic [8*WORD_BYTES-1:0] job_data, word, beat_data, written_word;
  logic [WORD_BYTES-1:0] job_strobes, beat_strobes, written_bytes;
  logic [$clog2(WORDS+1)-1:0] installed;
  logic job_valid, job_done, install, installing, word_valid, word_failed, beat, beat_last, drained;
  logic has_job_room, has_write_room, has_refill_room, is_being_written, refills_idle, writes_idle;
  logic reads_word, reads_bad, is_bad, writes_bad, becomes_bad;

  assign room_o.job = has_job_room;
  assign room_o.write = has_write_room;
  // AXI does not order a read after a write, so a line is not fetched until its writes are answered.
  assign room_o.refill = has_refill_room && !is_being_written;
  assign memory_idle_o = refills_idle && writes_idle;

  dc_fifo #(.DEPTH(QUEUE_DEPTH), .BITS(dc_pkg::JOB_BITS + PLACE_BITS + 9 * WORD_BYTES)) u_jobs (
      .clk_i,
      .rst_ni,
      .has_room_o(has_job_room),
      .push_i(job_valid_i),
      .item_i({job_i, job_place_i, strobes_i, wdata_i}),
      .valid_o(job_valid),
      .head_o({job, job_place, job_strobes, job_data}),
      .pop_i(job_done)
  );

  dc_job_runner #(.SETS(SETS), .WAYS(WAYS), .WORD_BYTES(WORD_BYTES), .WORDS(WORDS)) u_runner (
      .clk_i, .rst_ni,
      .job_valid_i(job_valid),
      .job_i(job),
      .job_place_i(job_place),
      .job_data_i(job_data),
      .job_strobes_i(job_strobes),
      .job_done_o(job_done),
      .rsp_o, .rsp_way_o, .rsp_ready_i,
      .data_read_o(reads_word),
      .data_read_place_o(read_place),
      .data_i(rsp_rdata_o),
      .data_write_o(written_bytes),
      .data_write_place_o(write_place),
      .data_o(written_word),
      .bad_read_o(reads_bad),
      .bad_i(is_bad),
      .bad_write_o(writes_bad),
      .bad_o(becomes_bad),
      .install_o(install),
      .installing_i(installing),
      .installed_i(installed),
      .word_valid_i(word_valid),
      .word_i(word),
      .word_failed_i(word_failed),
      .beat_o(beat),
      .beat_data_o(beat_data),
      .beat_strobes_o(beat_strobes),
      .beat_last_o(beat_last),
      .drained_i(drained),
      .write_lost_i(write_lost_o)
  );

  // Its output register is both the response and the next beat of a write-back.
  dc_data_array #(.SETS(SETS), .WAYS(WAYS), .WORDS(WORDS), .LANES(WORD_BYTES)) u_data (
      .clk_i,
      .write_i(written_bytes),
      .write_place_i(write_place),
      .write_data_i(written_word),
      .read_i(reads_word),
      .read_place_i(read_place),
      .read_data_o(rsp_rdata_o)
  );

  // A bit for each word that memory failed to give.
  dc_data_array #(.SETS(SETS), .WAYS(WAYS), .WORDS(WORDS), .LANE_BITS(1)) u_bad_words (
      .clk_i,
      .write_i(writes_bad),
      .write_place_i(write_place),
      .write_data_i(becomes_bad),
      .read_i(reads_bad),
      .read_place_i(read_place),
      .read_data_o(is_bad)
  );

  dc_refills #(.MSHRS(MSHRS), .ADDRESS_BITS(ADDRESS_BITS), .WORD_BYTES(WORD_BYTES), .WORDS(WORDS)) u_refills (
      .clk_i, .rst_ni,
      .has_room_o(has_refill_room),
      .start_i(start_i.refill),
      .address_i(address_i >> LINE_SHIFT << LINE_SHIFT),
      .prot_i,
      .idle_o(refills_idle),
      .install_i(install),
      .installing_o(installing),
      .installed_o(installed),
      .word_valid_o(word_valid),
      .word_o(word),
      .word_failed_o(word_failed),
      .arvalid_o, .arready_i, .arid_o, .araddr_o, .arlen_o, .arsize_o, .arburst_o, .arprot_o, .rvalid_i,
      .rready_o, .rid_i, .rdata_i, .rresp_i
  );

  dc_write_buffer #(
      .SLOTS(WRITE_SLOTS),
      .ADDRESS_BITS(ADDRESS_BITS),
      .WORD_BYTES(WORD_BYTES),
      .WORDS(WORDS)
  ) u_writes (
      .clk_i, .rst_ni,
      .has_room_o(has_write_room),
      .reserve_i(start_i.write_back || start_i.write_through),
      .address_i(job_i.evicts ? victim_address_i : address_i >> WORD_SHIFT << WORD_SHIFT),
      .is_line_i(job_i.evicts),
      // A write-back is privileged data, since it may hold what any requester wrote.
      .prot_i(job_i.evicts ? {1'b0, prot_i[1], 1'b1} : prot_i),
      .probe_i(address_i),
      .holds_probe_o(is_being_written),
      .idle_o(writes_idle),
      .beat_i(beat),
      .beat_data_i(beat_data),
      .beat_strobes_i(beat_strobes),
      .beat_last_i(beat_last),
      .drained_o(drained),
      .write_lost_o, .lost_addr_o, .awvalid_o, .awready_i, .awaddr_o, .awlen_o, .awsize_o, .awburst_o,
      .awprot_o, .wvalid_o, .wready_i, .wdata_o, .wstrb_o, .wlast_o, .bvalid_i, .bready_o, .bresp_i
  );

endmodule
