// The whole controller between any CPU and any memory. One bit of one arbitrary word is followed.
module controller_proof #(
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "random",
    parameter int SETS = 1,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 4,
    parameter int TAG_BITS = 2,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter int DATA_BIT = 0,
    // For an induction: any victim in place of the policy's, and controller_lemmas as one more property.
    parameter logic LEMMAS = 1'b0,
    localparam int ADDRESS_BITS = TAG_BITS + $clog2(SETS * LINE_BYTES),
    localparam int WORD_BYTES = LINE_BYTES < 8 ? 4 : 8
) (
    input  logic                    clk_i,
    input  logic                    seed_load_i,
    input  logic                    req_valid_i,
    input  logic [             2:0] req_op_i,
    input  logic [ADDRESS_BITS-1:0] req_addr_i,
    input  logic [8*WORD_BYTES-1:0] req_wdata_i,
    input  logic [  WORD_BYTES-1:0] req_wstrb_i,
    input  logic                    req_follow_i,
    input  logic                    rsp_ready_i,

    output logic bad_stale_read,
    output logic bad_stale_memory,
    output logic bad_response_count,
    output logic bad_lemma,
    output logic reach_write_read_from_cache,
    output logic reach_write_read_from_memory,
    output logic reach_failed_write,
    output logic reach_dirty_eviction_read_back,
    output logic reach_failed_write_back_survived
);

  localparam int WORD_SHIFT = $clog2(WORD_BYTES);
  localparam int LINE_SHIFT = $clog2(LINE_BYTES);

  logic rst_ni = 1'b0;
  logic [ADDRESS_BITS-1:0] watched, awaddr, araddr;
  logic [8*WORD_BYTES-1:0] rsp_rdata, wdata, rdata;
  logic [WORD_BYTES-1:0] wstrb;
  logic [7:0] arlen;
  logic [1:0] bresp, rresp;
  logic req_ready, rsp_valid, rsp_error, rsp_hit;
  logic awvalid, awready, wvalid, wready, wlast, bvalid, bready, arvalid, arready, rvalid, rready, rlast;

  assign watched = $anyconst;

  dc_cache_controller #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .ADDRESS_BITS(ADDRESS_BITS),
      .POLICY(POLICY),
      .COUNTER_BITS(1),
      .WRITE_THROUGH(WRITE_THROUGH),
      .WRITE_ALLOCATE(WRITE_ALLOCATE)
  ) u_cache (
      .clk_i, .rst_ni, .seed_i(64'd0), .seed_load_i,
      .req_valid_i, .req_ready_o(req_ready), .req_op_i, .req_addr_i, .req_wdata_i, .req_wstrb_i,
      .req_follow_i,
      .rsp_valid_o(rsp_valid), .rsp_ready_i, .rsp_rdata_o(rsp_rdata), .rsp_error_o(rsp_error),
      .rsp_hit_o(rsp_hit),
      .awvalid_o(awvalid), .awready_i(awready), .awaddr_o(awaddr),
      .wvalid_o(wvalid), .wready_i(wready), .wdata_o(wdata), .wstrb_o(wstrb), .wlast_o(wlast),
      .bvalid_i(bvalid), .bready_o(bready), .bresp_i(bresp),
      .arvalid_o(arvalid), .arready_i(arready), .araddr_o(araddr), .arlen_o(arlen),
      .rvalid_i(rvalid), .rready_o(rready), .rdata_i(rdata), .rresp_i(rresp), .rlast_i(rlast)
  );

  // What each unanswered request means for the watched bit. There are at most two.
  logic [5:0] request, oldest_q, newest_q;
  logic [1:0] waiting_q;
  logic same_word, same_line, accepted, answered, succeeded;
  logic is_write, reads, writes, cleans, drops, value;

  assign same_word = req_addr_i >> WORD_SHIFT == watched >> WORD_SHIFT;
  assign same_line = req_addr_i >> LINE_SHIFT == watched >> LINE_SHIFT;
  assign request = {
    req_op_i == 3'd1,
    req_op_i == 3'd0 && same_word,
    req_op_i == 3'd1 && same_word && req_wstrb_i[DATA_BIT/8],
    req_op_i == 3'd4 || (req_op_i == 3'd2 && same_line),
    req_op_i == 3'd5 || (req_op_i == 3'd3 && same_line),
    req_wdata_i[DATA_BIT]
  };
  assign {is_write, reads, writes, cleans, drops, value} = oldest_q;
  assign accepted = rst_ni && req_valid_i && req_ready;
  assign answered = rst_ni && rsp_valid && rsp_ready_i;
  assign succeeded = rst_ni && rsp_valid && !rsp_error;

  always_ff @(posedge clk_i) begin
    rst_ni <= 1'b1;
    waiting_q <= rst_ni ? waiting_q + accepted - answered : 2'd0;
    if (accepted) newest_q <= request;
    if (waiting_q == 2'(answered)) oldest_q <= request;
    else if (answered) oldest_q <= newest_q;
  end

  // The cache has no second copy of a word that it writes straight to memory, so such a write must
  // fail cleanly. A write-back need not.
  logic stored, stores, spoils;

  axi_memory #(.ADDRESS_BITS(ADDRESS_BITS), .WORD_BYTES(WORD_BYTES)) u_memory (
      .watched_word_i(watched[ADDRESS_BITS-1:WORD_SHIFT]),
      .watched_bit_i((WORD_SHIFT + 3)'(DATA_BIT)),
      .failure_spoils_i(!(is_write && (WRITE_THROUGH || !WRITE_ALLOCATE))),
      .stored_o(stored),
      .stores_o(stores),
      .spoils_o(spoils),
      .*
  );

  // unsaved_q: the cache may have the only good copy of the bit, which invalidation then loses.
  logic expected_q, unsaved_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {expected_q, unsaved_q} <= {stored, 1'b0};
    end else if (spoils) begin
      unsaved_q <= 1'b1;
    end else if (answered && succeeded) begin
      if (writes) {expected_q, unsaved_q} <= {value, WRITE_THROUGH == 0};
      if (cleans || drops) unsaved_q <= 1'b0;
      if (drops && unsaved_q) expected_q <= stored;
    end
  end

  assign bad_stale_read = succeeded && reads && rsp_rdata[DATA_BIT] != expected_q;
  assign bad_stale_memory = succeeded &&
      (writes ? WRITE_THROUGH && stored != value : cleans && stored != expected_q);
  assign bad_response_count = rst_ni && (waiting_q == 2'd3 || (rsp_valid && waiting_q == 2'd0));

  if (LEMMAS) begin : g_lemmas
    any_victim #(.WAYS(WAYS)) u_any_victim ();
    controller_lemmas #(SETS, WAYS, LINE_BYTES, TAG_BITS, WRITE_THROUGH, WRITE_ALLOCATE, DATA_BIT) u_lemmas (
        .broken_o(bad_lemma),
        .*
    );
  end else begin : g_no_lemmas
    assign bad_lemma = 1'b0;
  end

  // Since the last write that changed the bit: it is still there, was evicted, or failed to be.
  logic changed_q, evicted_q, spoiled_q, read_back;

  always_ff @(posedge clk_i) begin
    if (stores && !cleans && !writes) evicted_q <= 1'b1;
    if (spoils) spoiled_q <= 1'b1;
    if (answered && succeeded && writes) {changed_q, evicted_q, spoiled_q} <= {value != expected_q, 2'b00};
    if (!rst_ni || (answered && drops)) changed_q <= 1'b0;
  end

  assign read_back = succeeded && reads && changed_q;
  assign reach_write_read_from_cache = read_back && rsp_hit;
  assign reach_write_read_from_memory = read_back && !rsp_hit;
  assign reach_failed_write = answered && writes && rsp_error;
  assign reach_dirty_eviction_read_back = read_back && !rsp_hit && evicted_q;
  assign reach_failed_write_back_survived = read_back && spoiled_q && stored != expected_q;

endmodule
