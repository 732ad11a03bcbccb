// An AXI4 slave that remembers one bit of one word, and reads as anything elsewhere. It may stall
// any channel for any time and fail any beat or burst.
module axi_memory #(
    parameter int ADDRESS_BITS = 6,
    parameter int WORD_BYTES = 8,
    localparam int WORD_SHIFT = $clog2(WORD_BYTES),
    localparam int WORD_BITS = ADDRESS_BITS - WORD_SHIFT
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [   WORD_BITS-1:0] watched_word_i,
    input  logic [  WORD_SHIFT+2:0] watched_bit_i,
    // A write that fails leaves anything behind, and not what was there.
    input  logic                    failure_spoils_i,
    output logic                    stored_o,
    output logic                    stores_o,
    output logic                    spoils_o,

    input  logic                    awvalid,
    output logic                    awready,
    input  logic [ADDRESS_BITS-1:0] awaddr,
    input  logic                    wvalid,
    output logic                    wready,
    input  logic [8*WORD_BYTES-1:0] wdata,
    input  logic [  WORD_BYTES-1:0] wstrb,
    input  logic                    wlast,
    output logic                    bvalid,
    input  logic                    bready,
    output logic [             1:0] bresp,
    input  logic                    arvalid,
    output logic                    arready,
    input  logic [ADDRESS_BITS-1:0] araddr,
    input  logic [             7:0] arlen,
    output logic                    rvalid,
    input  logic                    rready,
    output logic [8*WORD_BYTES-1:0] rdata,
    output logic [             1:0] rresp,
    output logic                    rlast
);

  // Valid and payload are free in each cycle, which includes every slave that holds them steady.
  logic go_aw, go_w, go_b, go_ar, go_r, noise;
  logic [8*WORD_BYTES-1:0] any_data;
  logic [16+8*WORD_BYTES-1:0] choices;
  logic [3:0] any_bresp, any_rresp;
  assign choices = $anyseq;
  assign {any_data, any_bresp, any_rresp, go_aw, go_w, go_b, go_ar, go_r, noise} = choices;
  assign bresp = {&any_bresp[3:1], any_bresp[0]};
  assign rresp = {&any_rresp[3:1], any_rresp[0]};

  logic reading_q, has_address_q, has_data_q, touched_q, written_q, knows;
  logic [WORD_BITS-1:0] read_word_q, last_word_q, write_word_q, write_word, write_beat_q;

  assign arready = go_ar && !reading_q;
  assign rvalid = go_r && reading_q;
  assign rlast = read_word_q == last_word_q;
  // Until a write has been answered, a read of its word may give anything.
  assign knows = read_word_q == watched_word_i && !rresp[1] && !touched_q;
  for (genvar place = 0; place < 8 * WORD_BYTES; place++) begin : g_bit
    assign rdata[place] = knows && place == watched_bit_i ? stored_o : any_data[place];
  end

  // Data may be taken before the address is, once the address is offered.
  assign awready = go_aw && !has_address_q;
  assign wready = go_w && !has_data_q && (has_address_q || awvalid);
  assign bvalid = go_b && has_address_q && has_data_q;
  assign write_word = has_address_q ? write_word_q : awaddr[ADDRESS_BITS-1:WORD_SHIFT];
  assign stores_o = bvalid && bready && touched_q && !bresp[1];
  assign spoils_o = bvalid && bready && touched_q && bresp[1] && failure_spoils_i;

  always_ff @(posedge clk_i) begin
    if (arvalid && arready) begin
      reading_q   <= 1'b1;
      read_word_q <= araddr[ADDRESS_BITS-1:WORD_SHIFT];
      last_word_q <= araddr[ADDRESS_BITS-1:WORD_SHIFT] + arlen;
    end
    if (rvalid && rready) begin
      reading_q   <= !rlast;
      read_word_q <= read_word_q + 1'b1;
    end

    write_word_q <= write_word;
    if (awvalid && awready) has_address_q <= 1'b1;
    if (wvalid && wready) begin
      has_data_q   <= wlast;
      write_beat_q <= write_beat_q + 1'b1;
      if (WORD_BITS'(write_word + write_beat_q) == watched_word_i && wstrb[watched_bit_i>>3]) begin
        touched_q <= 1'b1;
        written_q <= wdata[watched_bit_i];
      end
    end
    if (rst_ni && stores_o) stored_o <= written_q;
    if (rst_ni && spoils_o) stored_o <= noise;
    if (!rst_ni || (bvalid && bready)) {has_address_q, has_data_q, touched_q, write_beat_q} <= '0;
    if (!rst_ni) reading_q <= 1'b0;
  end

endmodule
