// Plays a CPU and a memory against dc_cache with MSHRS and its netlist, and compares them in every cycle.
module cache_netlist_bench #(
    parameter int SETS = 4,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 64,
    parameter int ADDRESS_BITS = 32,
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter int MSHRS = 2,
    parameter int CYCLES = 60000
) (
    input logic clk_i
);

  localparam int LINES = 3 * WAYS;

  logic rst_ni = 0, seed_load_i = 0, req_valid_i = 0, req_follow_i = 0, req_through_i = 0, rsp_ready_i = 0;
  logic req_whole_line_i = 0, awready_i = 0, wready_i = 0, bvalid_i = 0, arready_i = 0, rvalid_i = 0, rlast_i = 0;
  logic [63:0] seed_i = 1, req_pc_i = 0, req_wdata_i = 0, rdata_i = 0;
  logic [7:0] req_wstrb_i = 0;
  logic [2:0] req_op_i = 0, req_prot_i = 0, rid_i = 0;
  logic [1:0] bresp_i = 0, rresp_i = 0;
  logic [ADDRESS_BITS-1:0] req_addr_i = 0;

  typedef struct packed {
    logic req_ready, rsp_valid, awvalid, wvalid, arvalid, write_lost, memory_idle;
    logic [6*32-1:0] counters;
    struct packed {logic error, hit; logic [dc_pkg::index_bits(WAYS)-1:0] way; logic [63:0] data;} rsp;
    struct packed {logic [ADDRESS_BITS-1:0] addr; logic [7:0] len; logic [2:0] prot;} aw, ar;
    struct packed {logic [63:0] data; logic [7:0] strobes; logic last;} w;
    logic [2:0] arid;
    logic [ADDRESS_BITS-1:0] lost_addr;
  } outputs_t;
  outputs_t rtl, gates;

  `define OUTPUTS(to) \
      .req_ready_o(to.req_ready), .rsp_valid_o(to.rsp_valid), .rsp_error_o(to.rsp.error), \
      .rsp_hit_o(to.rsp.hit), .rsp_way_o(to.rsp.way), .rsp_rdata_o(to.rsp.data), \
      .awvalid_o(to.awvalid), .awaddr_o(to.aw.addr), .awlen_o(to.aw.len), .awprot_o(to.aw.prot), \
      .arvalid_o(to.arvalid), .araddr_o(to.ar.addr), .arlen_o(to.ar.len), .arprot_o(to.ar.prot), \
      .wvalid_o(to.wvalid), .wdata_o(to.w.data), .wstrb_o(to.w.strobes), .wlast_o(to.w.last), \
      .arid_o(to.arid), .write_lost_o(to.write_lost), .lost_addr_o(to.lost_addr), \
      .memory_idle_o(to.memory_idle), .hits_o(to.counters[0+:32]), .read_misses_o(to.counters[32+:32]), \
      .write_misses_o(to.counters[64+:32]), .evictions_o(to.counters[96+:32]), \
      .writebacks_o(to.counters[128+:32]), .random_bits_o(to.counters[160+:32]), \
      .awsize_o(), .awburst_o(), .arsize_o(), .arburst_o(), .bready_o(), .rready_o(), .draw_done_o(), \
      .draw_range_o(), .guard_alarm_o(), .guard_fallback_o(), .guard_proved_o()

  dc_cache #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .ADDRESS_BITS(ADDRESS_BITS),
      .POLICY(POLICY),
      .WRITE_THROUGH(WRITE_THROUGH),
      .WRITE_ALLOCATE(WRITE_ALLOCATE),
      .MSHRS(MSHRS)
  ) u_rtl (`OUTPUTS(rtl), .*);
  netlist u_gates (`OUTPUTS(gates), .*);

  function automatic outputs_t valid_part(input outputs_t all);
    valid_part = all;
    if (!all.rsp_valid) valid_part.rsp = '0;
    if (!all.awvalid) valid_part.aw = '0;
    if (!all.wvalid) valid_part.w = '0;
    if (!all.arvalid) {valid_part.ar, valid_part.arid} = '0;
    if (!all.write_lost) valid_part.lost_addr = '0;
  endfunction

  function automatic logic one_in(input int count);
    return $urandom % count == 0;
  endfunction

  logic [ADDRESS_BITS-1:0] lines[LINES];
  int beats_left[8];
  int cycle = 0, addresses = 0, last_beats = 0, overlaps = 0;

  // The pins change at the edge, after both designs have seen them.
  always @(posedge clk_i) begin
    automatic int id = $urandom % MSHRS;
    automatic logic gives, answers;

    if (rtl.arvalid && arready_i) beats_left[rtl.arid] = int'(rtl.ar.len) + 1;
    if (rtl.awvalid && awready_i) addresses++;
    if (rtl.wvalid && wready_i && rtl.w.last) last_beats++;
    if (!rst_ni) begin
      foreach (lines[line]) lines[line] = ADDRESS_BITS'({$urandom, $urandom});
      beats_left = '{default: 0};
      {addresses, last_beats} = '0;
    end
    gives = beats_left[id] > 0 && one_in(2);
    answers = addresses > 0 && last_beats > 0 && one_in(8);
    if (gives && beats_left[(id+1)%MSHRS] > 0) overlaps++;
    beats_left[id] -= int'(gives);
    addresses -= int'(answers);
    last_beats -= int'(answers);

    {rvalid_i, rid_i, rlast_i, rdata_i} <= {gives, 3'(id), beats_left[id] == 0, $urandom, $urandom};
    {rresp_i, bvalid_i, bresp_i} <= {one_in(100), 1'b0, answers, one_in(20), 1'b0};
    {awready_i, wready_i, arready_i, rsp_ready_i} <= 4'($urandom | $urandom);
    if (!req_valid_i || rtl.req_ready) begin
      req_valid_i <= !one_in(8);
      req_op_i <= one_in(60) ? 3'($urandom) : 3'(one_in(3));
      req_addr_i <= lines[$urandom%LINES] ^ ADDRESS_BITS'($urandom % (2 * LINE_BYTES));
      {req_wdata_i, req_wstrb_i} <= {$urandom, $urandom, one_in(2) ? 8'hff : 8'($urandom)};
      {req_prot_i, req_through_i, req_whole_line_i} <= {3'($urandom), one_in(8), one_in(20)};
    end
    rst_ni <= cycle % (CYCLES / 3) > 1;
    cycle++;
  end

  always @(negedge clk_i) begin
    if (cycle > 2 && valid_part(rtl) != valid_part(gates)) begin
      $display("mismatch in cycle %0d: RTL %h, netlist %h", cycle, rtl, gates);
      $finish;
    end else if (cycle == CYCLES - 1) begin
      $display("agreed on %0d hits %0d write-backs %0d overlapping beats", rtl.counters[0+:32],
               rtl.counters[128+:32], overlaps);
      $finish;
    end
  end

endmodule
