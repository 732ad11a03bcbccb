// dc_cache between an AXI4 subordinate port and an AXI4 manager port.
//
//   AR, AW ──▶ arbiter ──▶ walker ──▶ issuer ──▶ dc_cache ──▶ m_axi
//        W ──────────────────│──────────▲           │           ▲
//     R, B ◀── responder ◀───│──────────────────────┘           │
//                            └───────── not cacheable ──────────┘
module dc_axi_cache #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int LINE_BYTES = 64,
    // 12 to 63. Inside, the Non-secure bit is one more above them.
    parameter int ADDRESS_BITS = 32,
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    // For "ai": the bits of its row counter.
    parameter int AI_I = 0,
    // For the three forms of Equitable.
    parameter int BOOKMARKS = 2 * WAYS,
    // For "harmonic": region r is addresses COST_FIRST[64*r+:64] to COST_LAST[64*r+:64], and a miss
    // there costs COSTS[32*r+:32]. These addresses have the Non-secure bit.
    parameter int COST_REGIONS = 0,
    parameter logic [255:0] COST_FIRST = '0,
    parameter logic [255:0] COST_LAST = '0,
    parameter logic [127:0] COSTS = '0,
    // "xoshiro", "lfsr", "lfsr-overlap" or "counter".
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int COUNTER_BITS = 32,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    // For "bip" and "brrip": one fill in so many is the rare kind.
    parameter int THROTTLE = 32,
    // For "drrip" and "ship": they learn from one set in so many. 0 gives the policy's default.
    parameter int SAMPLE = 0,
    // For "ship": the bits of a signature.
    parameter int SHIP_BITS = 10,
    // For "guarded-NAME": the bits in which a set notes evicted lines.
    parameter int GUARD_WIDTH = 1 << $clog2(2 * WAYS),
    // The refills that may be in flight, 1 to 8.
    parameter int MSHRS = 2,
    // The requests that may wait behind the oldest, and the writes that may be on their way.
    parameter int QUEUE_DEPTH = dc_pkg::larger(32, 16 << $clog2(MSHRS)),
    parameter int WRITE_SLOTS = dc_pkg::larger(4, 1 << $clog2(MSHRS)),
    // On both ports. Up to 32, and enough to number the MSHRS.
    parameter int ID_BITS = 4,
    // For "drrip" and "ship": 0 takes the same set of every SAMPLE, which a stride can avoid.
    parameter int SPREAD = 1,
    // For "bip" and "brrip": 1 stops their draw at the first bit that decides the kind of fill.
    parameter int THRIFTY = 0,
    // The bits that each draw takes, up to 32. With 0, draws are exactly fair. Otherwise most policies name
    // their victim at once.
    parameter int DRAW_BITS = 0,
    localparam int WORD_BYTES = LINE_BYTES < 8 ? 4 : 8
) (
    input  logic                    clk_i,
    // Synchronous. The seed is loaded while it is low.
    input  logic                    rst_ni,
    input  logic [            63:0] seed_i,
    input  logic                    seed_load_i,

    // AxUSER is the program counter, for a policy that reads one. Otherwise tie it to 0.
    input  logic                    s_axi_awvalid,
    output logic                    s_axi_awready,
    input  logic [     ID_BITS-1:0] s_axi_awid,
    input  logic [ADDRESS_BITS-1:0] s_axi_awaddr,
    input  logic [             7:0] s_axi_awlen,
    input  logic [             2:0] s_axi_awsize,
    input  logic [             1:0] s_axi_awburst,
    input  logic                    s_axi_awlock,
    input  logic [             3:0] s_axi_awcache,
    input  logic [             2:0] s_axi_awprot,
    input  logic [             3:0] s_axi_awqos,
    input  logic [            63:0] s_axi_awuser,
    input  logic                    s_axi_wvalid,
    output logic                    s_axi_wready,
    input  logic [8*WORD_BYTES-1:0] s_axi_wdata,
    input  logic [  WORD_BYTES-1:0] s_axi_wstrb,
    input  logic                    s_axi_wlast,
    output logic                    s_axi_bvalid,
    input  logic                    s_axi_bready,
    output logic [     ID_BITS-1:0] s_axi_bid,
    output logic [             1:0] s_axi_bresp,
    input  logic                    s_axi_arvalid,
    output logic                    s_axi_arready,
    input  logic [     ID_BITS-1:0] s_axi_arid,
    input  logic [ADDRESS_BITS-1:0] s_axi_araddr,
    input  logic [             7:0] s_axi_arlen,
    input  logic [             2:0] s_axi_arsize,
    input  logic [             1:0] s_axi_arburst,
    input  logic                    s_axi_arlock,
    input  logic [             3:0] s_axi_arcache,
    input  logic [             2:0] s_axi_arprot,
    input  logic [             3:0] s_axi_arqos,
    input  logic [            63:0] s_axi_aruser,
    output logic                    s_axi_rvalid,
    input  logic                    s_axi_rready,
    output logic [     ID_BITS-1:0] s_axi_rid,
    output logic [8*WORD_BYTES-1:0] s_axi_rdata,
    output logic [             1:0] s_axi_rresp,
    output logic                    s_axi_rlast,

    output logic                    m_axi_awvalid,
    input  logic                    m_axi_awready,
    output logic [     ID_BITS-1:0] m_axi_awid,
    output logic [ADDRESS_BITS-1:0] m_axi_awaddr,
    output logic [             7:0] m_axi_awlen,
    output logic [             2:0] m_axi_awsize,
    output logic [             1:0] m_axi_awburst,
    output logic                    m_axi_awlock,
    output logic [             3:0] m_axi_awcache,
    output logic [             2:0] m_axi_awprot,
    output logic [             3:0] m_axi_awqos,
    output logic                    m_axi_wvalid,
    input  logic                    m_axi_wready,
    output logic [8*WORD_BYTES-1:0] m_axi_wdata,
    output logic [  WORD_BYTES-1:0] m_axi_wstrb,
    output logic                    m_axi_wlast,
    input  logic                    m_axi_bvalid,
    output logic                    m_axi_bready,
    input  logic [     ID_BITS-1:0] m_axi_bid,
    input  logic [             1:0] m_axi_bresp,
    output logic                    m_axi_arvalid,
    input  logic                    m_axi_arready,
    output logic [     ID_BITS-1:0] m_axi_arid,
    output logic [ADDRESS_BITS-1:0] m_axi_araddr,
    output logic [             7:0] m_axi_arlen,
    output logic [             2:0] m_axi_arsize,
    output logic [             1:0] m_axi_arburst,
    output logic                    m_axi_arlock,
    output logic [             3:0] m_axi_arcache,
    output logic [             2:0] m_axi_arprot,
    output logic [             3:0] m_axi_arqos,
    input  logic                    m_axi_rvalid,
    output logic                    m_axi_rready,
    input  logic [     ID_BITS-1:0] m_axi_rid,
    input  logic [8*WORD_BYTES-1:0] m_axi_rdata,
    input  logic [             1:0] m_axi_rresp,
    input  logic                    m_axi_rlast,

    // Writes back or invalidates one line or all. Each request gets one cycle of maint_done_o, in order.
    input  logic                    maint_valid_i,
    output logic                    maint_ready_o,
    input  logic                    maint_invalidate_i,
    input  logic                    maint_all_i,
    input  logic [ADDRESS_BITS-1:0] maint_addr_i,
    input  logic                    maint_nonsecure_i,
    output logic                    maint_done_o,
    // With a write-back's done: some write has been lost since the write-back before it.
    output logic                    maint_error_o,

    // For one cycle: memory has refused the buffered write to that address.
    output logic                    write_lost_o,
    output logic [ADDRESS_BITS-1:0] lost_addr_o,
    output logic                    lost_nonsecure_o,
    // All that was accepted is answered, and so is all that memory was asked.
    output logic                    idle_o,

    // As dc_cache's.
    output logic [COUNTER_BITS-1:0] hits_o,
    output logic [COUNTER_BITS-1:0] read_misses_o,
    output logic [COUNTER_BITS-1:0] write_misses_o,
    output logic [COUNTER_BITS-1:0] evictions_o,
    output logic [COUNTER_BITS-1:0] writebacks_o,
    output logic [COUNTER_BITS-1:0] random_bits_o,
    output logic                    draw_done_o,
    output logic [            31:0] draw_range_o,
    output logic                    guard_alarm_o,
    output logic                    guard_fallback_o,
    output logic [             8:0] guard_proved_o
);

  if (MSHRS < 1 || MSHRS > 8) begin : g_bad_mshrs
    $error("MSHRS must be 1 to 8");
  end
  if (ADDRESS_BITS < 12 || ADDRESS_BITS > 63) begin : g_bad_address
    $error("ADDRESS_BITS must be 12 to 63");
  end
  if (ID_BITS < dc_pkg::index_bits(MSHRS) || ID_BITS > 32) begin : g_bad_id
    $error("ID_BITS must be 1 to 32, and enough to number the MSHRS");
  end

  logic next_valid, next_is_write, takes_next;
  logic [ID_BITS-1:0] next_id, id;
  logic [ADDRESS_BITS-1:0] next_address, address;
  logic [63:0] next_user, user;
  dc_pkg::burst_t next_burst, burst;

  dc_axi_arbiter #(.BITS(ID_BITS + ADDRESS_BITS + 64 + dc_pkg::BURST_BITS)) u_arbiter (
      .clk_i,
      .rst_ni,
      .read_valid_i(s_axi_arvalid),
      .read_ready_o(s_axi_arready),
      .read_i({s_axi_arid, s_axi_araddr, s_axi_aruser, s_axi_arlen, s_axi_arsize, s_axi_arburst,
               s_axi_arlock, s_axi_arcache, s_axi_arprot, s_axi_arqos}),
      .write_valid_i(s_axi_awvalid),
      .write_ready_o(s_axi_awready),
      .write_i({s_axi_awid, s_axi_awaddr, s_axi_awuser, s_axi_awlen, s_axi_awsize, s_axi_awburst,
                s_axi_awlock, s_axi_awcache, s_axi_awprot, s_axi_awqos}),
      .valid_o(next_valid),
      .is_write_o(next_is_write),
      .request_o({next_id, next_address, next_user, next_burst}),
      .take_i(takes_next)
  );

  logic [2:0] op;
  logic gathers, step_valid, step_ready, step_follows, step_last, must_pass, passed;

  dc_axi_walker #(.ADDRESS_BITS(ADDRESS_BITS), .ID_BITS(ID_BITS), .LINE_BYTES(LINE_BYTES)) u_walker (
      .clk_i, .rst_ni,
      .next_valid_i(next_valid),
      .next_is_write_i(next_is_write),
      .next_id_i(next_id),
      .next_address_i(next_address),
      .next_user_i(next_user),
      .next_burst_i(next_burst),
      .take_o(takes_next),
      .maint_valid_i, .maint_ready_o, .maint_invalidate_i, .maint_all_i, .maint_addr_i, .maint_nonsecure_i,
      .op_o(op),
      .id_o(id),
      .address_o(address),
      .user_o(user),
      .burst_o(burst),
      .wvalid_i(s_axi_wvalid),
      .wready_o(gathers),
      .step_valid_o(step_valid),
      .step_ready_i(step_ready),
      .step_follows_o(step_follows),
      .step_last_o(step_last),
      .must_pass_o(must_pass),
      .passed_i(passed)
  );

  logic req_valid, req_ready, req_follow, req_whole_line, req_last, has_room;
  logic [2:0] req_op, req_prot;
  logic [ID_BITS-1:0] req_id;
  logic [ADDRESS_BITS:0] req_addr;
  logic [8*WORD_BYTES-1:0] req_wdata;
  logic [WORD_BYTES-1:0] req_wstrb;
  logic [63:0] req_pc;

  // The Non-secure bit travels in the address. That frees its place in the cache's AxPROT to say that
  // the memory type is Write-Through, which the next level must be told.
  dc_axi_issuer #(
      .ADDRESS_BITS(ADDRESS_BITS + 1),
      .WORD_BYTES(WORD_BYTES),
      .WORDS(LINE_BYTES / WORD_BYTES),
      .EXTRA_BITS(ID_BITS + 64 + 3)
  ) u_issuer (
      .clk_i,
      .rst_ni,
      .address_i({burst.prot[1], address}),
      .beat_i(s_axi_wvalid && gathers),
      .beat_data_i(s_axi_wdata),
      .beat_strobes_i(s_axi_wstrb),
      .step_valid_i(step_valid),
      .step_ready_o(step_ready),
      .step_op_i(op),
      .step_follows_i(step_follows),
      .step_last_i(step_last),
      .step_extra_i({id, user, burst.prot[2], !burst.cache[0], burst.prot[0]}),
      .req_valid_o(req_valid),
      .req_ready_i(req_ready && has_room),
      .req_op_o(req_op),
      .req_addr_o(req_addr),
      .req_wdata_o(req_wdata),
      .req_wstrb_o(req_wstrb),
      .req_follow_o(req_follow),
      .req_whole_line_o(req_whole_line),
      .req_last_o(req_last),
      .req_extra_o({req_id, req_pc, req_prot})
  );

  logic rsp_valid, rsp_ready, rsp_error, waiting, answers_read, answers_write, answer_last, answer_error;
  logic [8*WORD_BYTES-1:0] rsp_rdata;
  logic [ID_BITS-1:0] answer_id;

  dc_axi_responder #(.DEPTH(dc_pkg::larger(4, QUEUE_DEPTH)), .ID_BITS(ID_BITS)) u_responder (
      .clk_i,
      .rst_ni,
      .has_room_o(has_room),
      .request_i(req_valid && req_ready && has_room),
      .request_op_i(req_op),
      .request_id_i(req_id),
      .request_last_i(req_last),
      .waiting_o(waiting),
      .rsp_valid_i(rsp_valid),
      .rsp_ready_o(rsp_ready),
      .rsp_error_i(rsp_error),
      .rvalid_o(answers_read),
      .rready_i(s_axi_rready),
      .bvalid_o(answers_write),
      .bready_i(s_axi_bready),
      .done_o(maint_done_o),
      .id_o(answer_id),
      .last_o(answer_last),
      .error_o(answer_error)
  );

  // The cache's own side of the manager port.
  logic awvalid, wvalid, wlast, bready, arvalid, rready, memory_idle;
  logic [ADDRESS_BITS:0] awaddr, araddr;
  logic [7:0] awlen, arlen;
  logic [2:0] awsize, awprot, arsize, arprot, arid;
  logic [1:0] awburst, arburst;
  logic [8*WORD_BYTES-1:0] wdata;
  logic [WORD_BYTES-1:0] wstrb;
  logic unused_hit, unused_arid;
  logic [dc_pkg::index_bits(WAYS)-1:0] unused_way;
  // A burst that is not cacheable has the two ports, and has its address or data still to send.
  logic passing_q, passes_address_q, passes_data_q;

  dc_cache #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .ADDRESS_BITS(ADDRESS_BITS + 1),
      .POLICY(POLICY),
      .OPTIONS(dc_pkg::options(
          AI_I, BOOKMARKS, THROTTLE, THRIFTY, SAMPLE, SPREAD, SHIP_BITS, GUARD_WIDTH, COST_REGIONS, COSTS,
          COST_FIRST, COST_LAST)),
      .GENERATOR(GENERATOR),
      .DRAW_BITS(DRAW_BITS),
      .LFSR_BITS(LFSR_BITS),
      .COUNTER_BITS(COUNTER_BITS),
      .WRITE_THROUGH(WRITE_THROUGH),
      .WRITE_ALLOCATE(WRITE_ALLOCATE),
      .MSHRS(MSHRS),
      .QUEUE_DEPTH(QUEUE_DEPTH),
      .WRITE_SLOTS(WRITE_SLOTS)
  ) u_cache (
      .clk_i, .rst_ni, .seed_i, .seed_load_i,
      .req_valid_i(req_valid && has_room),
      .req_ready_o(req_ready),
      .req_op_i(req_op),
      .req_addr_i(req_addr),
      .req_wdata_i(req_wdata),
      .req_wstrb_i(req_wstrb),
      .req_follow_i(req_follow),
      .rsp_valid_o(rsp_valid),
      .rsp_ready_i(rsp_ready),
      .rsp_rdata_o(rsp_rdata),
      .rsp_error_o(rsp_error),
      .rsp_hit_o(unused_hit),
      .rsp_way_o(unused_way),
      .awvalid_o(awvalid),
      .awready_i(m_axi_awready),
      .awaddr_o(awaddr),
      .awlen_o(awlen),
      .awsize_o(awsize),
      .awburst_o(awburst),
      .awprot_o(awprot),
      .wvalid_o(wvalid),
      .wready_i(m_axi_wready),
      .wdata_o(wdata),
      .wstrb_o(wstrb),
      .wlast_o(wlast),
      .bvalid_i(m_axi_bvalid && !passing_q),
      .bready_o(bready),
      .bresp_i(m_axi_bresp),
      .arvalid_o(arvalid),
      .arready_i(m_axi_arready),
      .araddr_o(araddr),
      .arlen_o(arlen),
      .arsize_o(arsize),
      .arburst_o(arburst),
      .arprot_o(arprot),
      .rvalid_i(m_axi_rvalid && !passing_q),
      .rready_o(rready),
      .rdata_i(m_axi_rdata),
      .rresp_i(m_axi_rresp),
      .rlast_i(m_axi_rlast),
      .hits_o, .read_misses_o, .write_misses_o, .evictions_o, .writebacks_o, .random_bits_o, .draw_done_o,
      .draw_range_o,
      .req_pc_i(req_pc),
      .guard_alarm_o, .guard_fallback_o, .guard_proved_o,
      .req_prot_i(req_prot),
      .req_through_i(req_prot[1]),
      .req_whole_line_i(req_whole_line),
      .arid_o(arid),
      .rid_i(3'(m_axi_rid)),
      .write_lost_o,
      .lost_addr_o({lost_nonsecure_o, lost_addr_o}),
      .memory_idle_o(memory_idle)
  );

  logic is_quiet, is_write, sends_through;
  logic [1:0] answer;

  assign unused_arid = ^arid;
  assign is_quiet = !req_valid && !waiting && memory_idle;
  assign idle_o = is_quiet && maint_ready_o && !next_valid;
  assign maint_error_o = maint_done_o && answer_error;
  assign is_write = op == dc_pkg::OP_WRITE;
  assign passed = passing_q && (is_write ? m_axi_bvalid && s_axi_bready : m_axi_rvalid && s_axi_rready && m_axi_rlast);

  always_ff @(posedge clk_i) begin
    if (is_write ? m_axi_awready : m_axi_arready) passes_address_q <= 1'b0;
    if (s_axi_wvalid && m_axi_wready && s_axi_wlast) passes_data_q <= 1'b0;
    if (must_pass && is_quiet && !passing_q) {passing_q, passes_address_q, passes_data_q} <= {2'b11, is_write};
    if (passed || !rst_ni) {passing_q, passes_address_q, passes_data_q} <= '0;
  end

  // A write-back has the bit of the request that caused it, which says nothing of the victim.
  assign sends_through = awprot[1] && awlen == '0;
  assign answer = answer_error ? dc_pkg::AXI_SLVERR : 2'b00;

  assign m_axi_awvalid = awvalid || (passes_address_q && is_write);
  assign {m_axi_awid, m_axi_awaddr, m_axi_awlen, m_axi_awsize, m_axi_awburst,
          m_axi_awlock, m_axi_awcache, m_axi_awprot, m_axi_awqos} =
      passing_q ? {id, address, burst}
                : {ID_BITS'(0), awaddr[ADDRESS_BITS-1:0], awlen, awsize, awburst,
                   1'b0, 3'b111, !sends_through, awprot[2], awaddr[ADDRESS_BITS], awprot[0], 4'd0};

  assign m_axi_arvalid = arvalid || (passes_address_q && !is_write);
  assign {m_axi_arid, m_axi_araddr, m_axi_arlen, m_axi_arsize, m_axi_arburst,
          m_axi_arlock, m_axi_arcache, m_axi_arprot, m_axi_arqos} =
      passing_q ? {id, address, burst}
                : {ID_BITS'(arid), araddr[ADDRESS_BITS-1:0], arlen, arsize, arburst,
                   1'b0, 3'b111, !arprot[1], arprot[2], araddr[ADDRESS_BITS], arprot[0], 4'd0};

  assign m_axi_wvalid = wvalid || (passes_data_q && s_axi_wvalid);
  assign s_axi_wready = gathers || (passes_data_q && m_axi_wready);
  assign {m_axi_wdata, m_axi_wstrb, m_axi_wlast} =
      passing_q ? {s_axi_wdata, s_axi_wstrb, s_axi_wlast} : {wdata, wstrb, wlast};

  assign m_axi_bready = passing_q ? s_axi_bready : bready;
  assign {s_axi_bvalid, s_axi_bid, s_axi_bresp} =
      passing_q ? {m_axi_bvalid, m_axi_bid, m_axi_bresp} : {answers_write, answer_id, answer};

  assign m_axi_rready = passing_q ? s_axi_rready : rready;
  assign {s_axi_rvalid, s_axi_rid, s_axi_rdata, s_axi_rresp, s_axi_rlast} =
      passing_q ? {m_axi_rvalid, m_axi_rid, m_axi_rdata, m_axi_rresp, m_axi_rlast}
                : {answers_read, answer_id, rsp_rdata, answer, answer_last};

`ifdef DICECACHE_ASSERTIONS
  dc_handshake_check #(.BITS(ID_BITS + ADDRESS_BITS + 17)) u_check_aw (
      .clk_i, .rst_ni, .valid_i(s_axi_awvalid), .ready_i(s_axi_awready),
      .payload_i({s_axi_awid, s_axi_awaddr, s_axi_awlen, s_axi_awsize, s_axi_awburst, s_axi_awcache})
  );
  dc_handshake_check #(.BITS(9 * WORD_BYTES + 1)) u_check_w (
      .clk_i, .rst_ni, .valid_i(s_axi_wvalid), .ready_i(s_axi_wready),
      .payload_i({s_axi_wdata, s_axi_wstrb, s_axi_wlast})
  );
  dc_handshake_check #(.BITS(ID_BITS + 2)) u_check_b (
      .clk_i, .rst_ni, .valid_i(s_axi_bvalid), .ready_i(s_axi_bready),
      .payload_i({s_axi_bid, s_axi_bresp})
  );
  dc_handshake_check #(.BITS(ID_BITS + ADDRESS_BITS + 17)) u_check_ar (
      .clk_i, .rst_ni, .valid_i(s_axi_arvalid), .ready_i(s_axi_arready),
      .payload_i({s_axi_arid, s_axi_araddr, s_axi_arlen, s_axi_arsize, s_axi_arburst, s_axi_arcache})
  );
  dc_handshake_check #(.BITS(ID_BITS + 3)) u_check_r (
      .clk_i, .rst_ni, .valid_i(s_axi_rvalid), .ready_i(s_axi_rready),
      .payload_i({s_axi_rid, s_axi_rresp, s_axi_rlast})
  );
`endif

endmodule
