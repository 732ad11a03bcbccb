// Drives the controller with seeded reads and writes in a simulator that has X. It stops at a wrong
// or unknown value, writes its accesses to trace.din, and prints its counters for the model to confirm.
module controller_bench #(
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    parameter int WAYS = 4,
    parameter int AI_I = 0,
    parameter int MSHRS = 0,
    parameter int REQUESTS = 300
);

  localparam int SETS = 2;
  localparam int LINE_BYTES = 16;
  localparam int ADDRESS_BITS = 12;
  // Twice what the cache holds.
  localparam int MEMORY_WORDS = 2 * SETS * WAYS * LINE_BYTES / 8;
  // What `--seed 1` puts on the pins: SplitMix64's first output from 1.
  localparam logic [63:0] SEED = 64'h910a2dec89025cc1;

  logic clk_i, rst_ni = 0, req_valid_i = 0, rvalid_i = 0, bvalid_i = 0;
  logic [2:0] req_op_i;
  logic [7:0] req_wstrb_i;
  logic [ADDRESS_BITS-1:0] req_addr_i, araddr_o, awaddr_o;
  logic [63:0] req_wdata_i, rsp_rdata_o, rdata_i, wdata_o;
  logic req_ready_o, rsp_valid_o, rsp_error_o, rsp_hit_o;
  logic arvalid_o, rready_o, rlast_i, awvalid_o, wvalid_o, wready_i = 0, wlast_o, bready_o;
  logic [7:0] arlen_o;
  wire arready_i = !rvalid_i, awready_i = !wready_i && !bvalid_i;
  logic [31:0] hits_o, read_misses_o, write_misses_o, evictions_o, writebacks_o, random_bits_o;

  `define COMMON_PORTS \
      .seed_i(SEED), .seed_load_i(1'b0), .req_follow_i(1'b0), .rsp_ready_i(1'b1), .rresp_i(2'b0), \
      .bresp_i(2'b0), .rsp_way_o(), .arsize_o(), .arburst_o(), .arprot_o(), .awlen_o(), .awsize_o(), \
      .awburst_o(), .awprot_o(), .wstrb_o(), .draw_done_o(), .draw_range_o(), .*

  // The top without IDs has logic of its own for MSHRS.
  if (MSHRS > 0) begin : g_without_ids
    dc_cache_controller #(
        .SETS(SETS), .WAYS(WAYS), .LINE_BYTES(LINE_BYTES), .ADDRESS_BITS(ADDRESS_BITS),
        .POLICY(POLICY), .MSHRS(MSHRS)
    ) u_cache (`COMMON_PORTS);
  end else begin : g_blocking
    dc_cache #(
        .SETS(SETS), .WAYS(WAYS), .LINE_BYTES(LINE_BYTES), .ADDRESS_BITS(ADDRESS_BITS),
        .POLICY(POLICY), .AI_I(AI_I), .SHIP_BITS(3), .GUARD_WIDTH(1)
    ) u_cache (
        .req_prot_i(3'd0), .req_through_i(1'b0), .req_whole_line_i(1'b0), .write_lost_o(), .lost_addr_o(),
        .memory_idle_o(), .arid_o(), .rid_i(3'd0),
        .req_pc_i(64'd0), .guard_alarm_o(), .guard_fallback_o(), .guard_proved_o(),
        `COMMON_PORTS
    );
  end

  // It starts with a rising edge, so that reset lasts one cycle.
  always #1 clk_i = clk_i !== 1;

  // An AXI memory for whole lines.
  logic [63:0] memory[MEMORY_WORDS];
  int read_word, last_read_word, written_word;

  assign rdata_i = rvalid_i ? memory[read_word] : 'x;
  assign rlast_i = read_word == last_read_word;

  wire [6:0] handshakes = {req_ready_o, rsp_valid_o, arvalid_o, rready_o, awvalid_o, wvalid_o, bready_o};

  always @(posedge clk_i) begin
    if (rst_ni) begin
      if ($isunknown(handshakes)) $fatal(1, "the handshake signals are %b", handshakes);
      if (arvalid_o && arready_i) begin
        rvalid_i <= 1;
        read_word <= araddr_o / 8;
        last_read_word <= araddr_o / 8 + arlen_o;
      end else if (rvalid_i && rready_o) begin
        rvalid_i  <= !rlast_i;
        read_word <= read_word + 1;
      end
      if (bready_o) bvalid_i <= 0;
      if (awvalid_o && awready_i) begin
        wready_i <= 1;
        written_word <= awaddr_o / 8;
      end else if (wvalid_o && wready_i) begin
        memory[written_word] <= wdata_o;
        written_word <= written_word + 1;
        wready_i <= !wlast_o;
        bvalid_i <= wlast_o;
      end
    end
  end

  logic [63:0] expected[MEMORY_WORDS];
  int seed = 1, trace, word, hits = 0;
  logic writes;

  initial begin
    for (word = 0; word < MEMORY_WORDS; word++) begin
      expected[word] = {$random(seed), $random(seed)};
      memory[word]   = expected[word];
    end
    trace = $fopen("trace.din", "w");
    @(negedge clk_i) rst_ni = 1;
    repeat (REQUESTS) begin
      word = $unsigned($random(seed)) % MEMORY_WORDS;
      writes = $unsigned($random(seed)) % 3 == 0;
      req_op_i = writes ? dc_pkg::OP_WRITE : dc_pkg::OP_READ;
      req_addr_i = 8 * word;
      req_wdata_i = {$random(seed), $random(seed)};
      req_wstrb_i = $random(seed);
      $fdisplay(trace, "%0d %0h", writes, req_addr_i);

      req_valid_i = 1;
      while (!req_ready_o) @(negedge clk_i);
      @(negedge clk_i) req_valid_i = 0;
      while (!rsp_valid_o) @(negedge clk_i);

      if (rsp_error_o !== 0 || $isunknown(rsp_hit_o)) $fatal(1, "a bad response at %h", req_addr_i);
      hits += rsp_hit_o;
      if (writes) begin
        for (int lane = 0; lane < 8; lane++) begin
          if (req_wstrb_i[lane]) expected[word][8*lane+:8] = req_wdata_i[8*lane+:8];
        end
      end else if (rsp_rdata_o !== expected[word]) begin
        $fatal(1, "read %h at %h, and not %h", rsp_rdata_o, req_addr_i, expected[word]);
      end
    end
    $fclose(trace);
    if (hits_o !== hits) $fatal(1, "counted %0d hits, but answered %0d", hits_o, hits);
    $display("hits %0d\nevictions %0d\nwritebacks %0d\nrandom_bits %0d", hits_o, evictions_o, writebacks_o,
             random_bits_o);
    $finish(0);
  end

  initial begin
    repeat (200 * REQUESTS) @(posedge clk_i);
    $fatal(1, "the controller hangs");
  end

endmodule
