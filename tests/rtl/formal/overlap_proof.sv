// The overlapping cache between any CPU and any memory, with any legal victims. One bit of one arbitrary
// word is followed. The properties use only the ports; overlap_lemmas says why they hold.
module overlap_proof #(
    parameter int SETS = 1,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 4,
    parameter int TAG_BITS = 2,
    parameter int MSHRS = 2,
    parameter int QUEUE_DEPTH = 2,
    parameter int WRITE_SLOTS = 2,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter int DATA_BIT = 0,
    localparam int ADDRESS_BITS = TAG_BITS + $clog2(SETS * LINE_BYTES),
    localparam int WORD_BYTES = LINE_BYTES < 8 ? 4 : 8
) (
    input  logic                    clk_i,
    input  logic                    req_valid_i,
    // Free choices. Reads, writes and whole words are made likely, so that random runs get far.
    input  logic [             3:0] any_op_i,
    input  logic [             2:0] want_whole_line_i,
    input  logic                    want_whole_word_i,
    input  logic [  WORD_BYTES-1:0] any_strobes_i,
    input  logic [ADDRESS_BITS-1:0] req_addr_i,
    input  logic [8*WORD_BYTES-1:0] req_wdata_i,
    input  logic [             2:0] req_prot_i,
    input  logic                    req_follow_i,
    input  logic                    req_through_i,
    input  logic                    rsp_ready_i,

    output logic bad_stale_read,
    output logic bad_stale_memory,
    output logic bad_false_error,
    output logic bad_loss_report,
    output logic bad_response_count,
    output logic bad_response_not_held,
    output logic bad_burst,
    output logic bad_lemma,
    output logic reach_refills_out_of_order,
    output logic reach_refills_interleaved,
    output logic reach_writes_in_flight,
    output logic reach_refill_held_back,
    output logic reach_dirty_eviction_read_back,
    output logic reach_bad_word_mended,
    output logic reach_loss_reported,
    output logic reach_whole_line_read_back
);

  localparam int WORDS = LINE_BYTES / WORD_BYTES;
  localparam int WORD_SHIFT = $clog2(WORD_BYTES);
  localparam int LINE_SHIFT = $clog2(LINE_BYTES);

  logic rst_ni = 1'b0;
  logic [ADDRESS_BITS-1:0] watched, awaddr, araddr, lost_addr;
  logic [8*WORD_BYTES-1:0] rsp_rdata, wdata, rdata;
  logic [WORD_BYTES-1:0] req_wstrb, wstrb;
  logic [7:0] arlen, awlen;
  logic [2:0] req_op, arid, rid;
  logic [1:0] bresp, rresp;
  logic req_ready, req_whole_line, rsp_valid, rsp_error, rsp_hit, write_lost;
  logic awvalid, awready, wvalid, wready, wlast, bvalid, bready, arvalid, arready, rvalid, rready;

  assign watched = $anyconst;
  assign req_op = any_op_i[3] ? any_op_i[2:0] : 3'(any_op_i[0]);
  assign req_wstrb = any_strobes_i | {WORD_BYTES{want_whole_word_i}};
  assign req_whole_line = &want_whole_line_i;

  logic any_last;
  assign any_last = $anyseq;

  dc_cache #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .ADDRESS_BITS(ADDRESS_BITS),
      .POLICY("fwf"),
      .COUNTER_BITS(1),
      .WRITE_THROUGH(WRITE_THROUGH),
      .WRITE_ALLOCATE(WRITE_ALLOCATE),
      .MSHRS(MSHRS),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .WRITE_SLOTS(WRITE_SLOTS)
  ) u_cache (
      .clk_i, .rst_ni, .seed_i(64'd0), .seed_load_i(1'b0), .req_pc_i(64'd0),
      .req_valid_i, .req_ready_o(req_ready), .req_op_i(req_op), .req_addr_i, .req_wdata_i,
      .req_wstrb_i(req_wstrb), .req_follow_i, .req_prot_i, .req_through_i, .req_whole_line_i(req_whole_line),
      .rsp_valid_o(rsp_valid), .rsp_ready_i, .rsp_rdata_o(rsp_rdata), .rsp_error_o(rsp_error),
      .rsp_hit_o(rsp_hit), .write_lost_o(write_lost), .lost_addr_o(lost_addr),
      .awvalid_o(awvalid), .awready_i(awready), .awaddr_o(awaddr), .awlen_o(awlen),
      .wvalid_o(wvalid), .wready_i(wready), .wdata_o(wdata), .wstrb_o(wstrb), .wlast_o(wlast),
      .bvalid_i(bvalid), .bready_o(bready), .bresp_i(bresp),
      .arvalid_o(arvalid), .arready_i(arready), .arid_o(arid), .araddr_o(araddr), .arlen_o(arlen),
      .rvalid_i(rvalid), .rready_o(rready), .rid_i(rid), .rdata_i(rdata), .rresp_i(rresp), .rlast_i(any_last)
  );

  any_victim #(.WAYS(WAYS)) u_any_victim ();

  logic [ADDRESS_BITS-WORD_SHIFT-1:0] answered_word;
  logic [MSHRS-1:0] reading;
  logic stored, fails_word, misused;

  reordering_memory #(
      .ADDRESS_BITS(ADDRESS_BITS),
      .WORD_BYTES(WORD_BYTES),
      .WORDS(WORDS),
      .READS(MSHRS),
      .WRITES(WRITE_SLOTS),
      .DATA_BIT(DATA_BIT)
  ) u_memory (
      .watched_word_i(watched[ADDRESS_BITS-1:WORD_SHIFT]),
      .stored_o(stored),
      .reading_o(reading),
      .fails_word_o(fails_word),
      .answered_word_o(answered_word),
      .misused_o(misused),
      .*
  );

  `include "overlap_request.svh"

  // The requests whose responses have not yet appeared, oldest first. One is in the lookup stage, the
  // queue holds QUEUE_DEPTH + 1, and one more has its response appear in this cycle.
  localparam int REQUESTS = QUEUE_DEPTH + 3;
  logic [REQUESTS*REQUEST_BITS-1:0] requests_q, requests;
  logic [$clog2(REQUESTS+1)-1:0] waiting_q, waiting;
  request_t oldest, newest;
  logic accepted, held_q, appears, succeeds;

  assign accepted = req_valid_i && req_ready;
  assign appears = rst_ni && rsp_valid && !held_q;
  assign succeeds = appears && !rsp_error;
  assign newest = {
    req_op, req_addr_i, req_through_i, req_whole_line, &req_wstrb, req_wstrb[DATA_BIT/8], req_wdata_i[DATA_BIT]
  };
  assign oldest = requests_q[REQUEST_BITS-1:0];
  assign requests = appears ? requests_q >> REQUEST_BITS : requests_q;
  assign waiting = waiting_q - appears;

  always_ff @(posedge clk_i) begin
    rst_ni <= 1'b1;
    held_q <= rst_ni && rsp_valid && !rsp_ready_i;
    waiting_q <= rst_ni ? waiting + accepted : '0;
    for (int place = 0; place < REQUESTS; place++) begin
      requests_q[place*REQUEST_BITS+:REQUEST_BITS] <=
          place == waiting ? newest : requests[place*REQUEST_BITS+:REQUEST_BITS];
    end
  end

  logic same_word, same_line, reads, writes, overwrites, abandons, drains, cleans, drops, loses;

  assign same_word = oldest.address >> WORD_SHIFT == watched >> WORD_SHIFT;
  assign same_line = oldest.address >> LINE_SHIFT == watched >> LINE_SHIFT;
  assign reads = oldest.op == dc_pkg::OP_READ && same_word;
  assign writes = oldest.op == dc_pkg::OP_WRITE && same_word && oldest.strobe;
  assign overwrites = writes && oldest.whole_word;
  // It has promised to write the watched word whole, and has yet to.
  assign abandons = oldest.op == dc_pkg::OP_WRITE && same_line && oldest.whole_line && !overwrites;
  assign drains = oldest.op == dc_pkg::OP_WRITE_BACK || oldest.op == dc_pkg::OP_WRITE_BACK_ALL;
  assign cleans = oldest.op == dc_pkg::OP_WRITE_BACK_ALL || (oldest.op == dc_pkg::OP_WRITE_BACK && same_line);
  assign drops = oldest.op == dc_pkg::OP_INVALIDATE_ALL || (oldest.op == dc_pkg::OP_INVALIDATE && same_line);
  assign loses = write_lost && lost_addr >> LINE_SHIFT == watched >> LINE_SHIFT;

  // What the CPU may expect, after this cycle's response. known: the bit has the value expected.
  // unsaved: only the cache may have it. excused: the word may be marked bad.
  // refused: memory has failed a write that no write-back request has told of.
  logic expected, known, unsaved, excused, refused, expected_q, known_q, unsaved_q, excused_q, refused_q;

  always_comb begin
    {expected, known, unsaved, excused} = {expected_q, known_q, unsaved_q, excused_q};
    if (succeeds && writes) begin
      {expected, known} = {oldest.value, 1'b1};
      unsaved = !(WRITE_THROUGH || oldest.through) && (WRITE_ALLOCATE || rsp_hit);
    end
    if (appears && (cleans || drops)) unsaved = 1'b0;
    if ((appears && (abandons || (drops && unsaved_q))) || loses) known = 1'b0;
    // A later request may have had its refill fail already.
    if (appears && (overwrites || drops) && waiting == '0) excused = 1'b0;
    if (appears && abandons) excused = 1'b1;
    refused = refused_q && !(appears && drains);
  end

  logic [ADDRESS_BITS-1:0] refused_address_q;
  logic refuses_q, error_q, bit_q, was_read_q, answers_read;

  assign answers_read = appears ? oldest.op == dc_pkg::OP_READ : was_read_q;

  always_ff @(posedge clk_i) begin
    {expected_q, known_q, unsaved_q, excused_q} <= {expected, known, unsaved, excused || fails_word};
    refused_q <= refused || (bvalid && bready && bresp[1]);
    refuses_q <= bvalid && bready && bresp[1];
    refused_address_q <= {answered_word, WORD_SHIFT'(0)};
    {error_q, bit_q} <= {rsp_error, rsp_rdata[DATA_BIT]};
    was_read_q <= answers_read;
    if (!rst_ni) {expected_q, known_q, unsaved_q, excused_q, refused_q, refuses_q} <= {stored, 5'b10000};
  end

  assign bad_stale_read = succeeds && reads && known_q && rsp_rdata[DATA_BIT] != expected_q;
  assign bad_stale_memory = appears && cleans && known_q && stored != expected_q;
  assign bad_false_error = appears && rsp_error &&
      (oldest.op == dc_pkg::OP_READ || oldest.op == dc_pkg::OP_WRITE) && same_word &&
      (overwrites || !(excused_q || abandons));
  assign bad_loss_report = rst_ni && (write_lost != refuses_q || (write_lost && lost_addr != refused_address_q) ||
      (appears && drains && rsp_error != refused_q));
  assign bad_response_count = rst_ni && (appears ? waiting_q == '0 : accepted && waiting_q == REQUESTS);
  assign bad_response_not_held =
      rst_ni && held_q && (!rsp_valid || rsp_error != error_q || (was_read_q && rsp_rdata[DATA_BIT] != bit_q));
  assign bad_burst = rst_ni && misused;

  overlap_lemmas #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .TAG_BITS(TAG_BITS),
      .MSHRS(MSHRS),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .WRITE_SLOTS(WRITE_SLOTS),
      .WRITE_THROUGH(WRITE_THROUGH),
      .WRITE_ALLOCATE(WRITE_ALLOCATE),
      .DATA_BIT(DATA_BIT)
  ) u_lemmas (
      .broken_o(bad_lemma),
      .*
  );

  // The rest only finds runs. Since the last write that changed the bit: it is still known, it was
  // written as a whole line, it has reached memory unasked, and it mended a word that had given an error.
  logic changed_q, whole_line_q, evicted_q, mended_q, failed_q, read_back;
  logic [2:0] newest_id_q;
  logic [MSHRS-1:0] begun_q;
  logic [3:0] writes_q;

  always_ff @(posedge clk_i) begin
    if (unsaved_q && stored == expected_q) evicted_q <= 1'b1;
    if (appears && reads) failed_q <= rsp_error;
    if (succeeds && writes) begin
      changed_q <= oldest.value != stored && oldest.value != expected_q;
      {whole_line_q, evicted_q, mended_q} <= {oldest.whole_line && !rsp_hit, 1'b0, failed_q && rsp_hit};
    end
    if (arvalid && arready) newest_id_q <= arid;
    begun_q <= reading & (begun_q | MSHRS'(rvalid) << rid);
    writes_q <= writes_q + (awvalid && awready) - bvalid;
    if (!rst_ni || !known || (appears && (cleans || drops))) changed_q <= 1'b0;
    if (!rst_ni) {failed_q, writes_q} <= '0;
  end

  (* probe = "u_sequencer.needs_refill" *) logic needs_refill;
  (* probe = "u_sequencer.valid_q" *) logic has_request;
  (* probe = "u_sequencer.running" *) logic running;
  (* probe = "u_overlap.is_being_written" *) logic is_being_written;

  assign read_back = succeeds && reads && changed_q;
  assign reach_refills_out_of_order = rst_ni && rvalid && rid == newest_id_q && &reading && begun_q == '0;
  assign reach_refills_interleaved = rst_ni && &(reading & begun_q);
  assign reach_writes_in_flight = rst_ni && writes_q == WRITE_SLOTS;
  assign reach_refill_held_back = rst_ni && running && has_request && needs_refill && is_being_written;
  assign reach_dirty_eviction_read_back = read_back && !rsp_hit && evicted_q;
  assign reach_bad_word_mended = read_back && rsp_hit && mended_q;
  assign reach_loss_reported = appears && drains && rsp_error;
  assign reach_whole_line_read_back = read_back && whole_line_q;

endmodule
