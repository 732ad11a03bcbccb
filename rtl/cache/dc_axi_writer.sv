// The AW, W and B channels: writes a line or one word. AW and W do not wait for each other.
module dc_axi_writer #(
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8
) (
    input  logic                                 clk_i,
    input  logic                                 rst_ni,

    // A line comes from the data array, a cycle after each read that this asks for.
    input  logic                                 start_line_i,
    input  logic [             ADDRESS_BITS-1:0] line_address_i,
    output logic                                 read_o,
    output logic [dc_pkg::index_bits(WORDS)-1:0] read_word_o,
    input  logic [             8*WORD_BYTES-1:0] line_data_i,

    // A word's data and strobes are steady while busy.
    input  logic                                 start_word_i,
    input  logic [             ADDRESS_BITS-1:0] word_address_i,
    input  logic [             8*WORD_BYTES-1:0] word_data_i,
    input  logic [               WORD_BYTES-1:0] word_strobes_i,

    output logic                                 busy_o,
    output logic                                 failed_o,

    output logic                                 awvalid_o,
    input  logic                                 awready_i,
    output logic [             ADDRESS_BITS-1:0] awaddr_o,
    output logic [                          7:0] awlen_o,
    output logic [                          2:0] awsize_o,
    output logic [                          1:0] awburst_o,
    output logic [                          2:0] awprot_o,
    output logic                                 wvalid_o,
    input  logic                                 wready_i,
    output logic [             8*WORD_BYTES-1:0] wdata_o,
    output logic [               WORD_BYTES-1:0] wstrb_o,
    output logic                                 wlast_o,
    input  logic                                 bvalid_i,
    output logic                                 bready_o,
    input  logic [                          1:0] bresp_i
);

  localparam int WORD_BITS = dc_pkg::index_bits(WORDS);

  logic [WORD_BITS-1:0] beat_q;
  logic is_line_q, beat;

  assign awlen_o = is_line_q ? 8'(WORDS - 1) : '0;
  assign awsize_o = 3'($clog2(WORD_BYTES));
  assign awburst_o = dc_pkg::AXI_INCR;
  assign awprot_o = '0;
  assign wdata_o = is_line_q ? line_data_i : word_data_i;
  assign wstrb_o = is_line_q ? '1 : word_strobes_i;
  assign wlast_o = !is_line_q || beat_q == WORD_BITS'(WORDS - 1);
  assign bready_o = busy_o;

  assign beat = wvalid_o && wready_i;
  assign read_o = start_line_i || (beat && !wlast_o);
  assign read_word_o = busy_o ? beat_q + WORD_BITS'(1) : '0;

  always_ff @(posedge clk_i) begin
    if (awready_i) awvalid_o <= 1'b0;
    if (beat) begin
      beat_q <= beat_q + WORD_BITS'(1);
      if (wlast_o) wvalid_o <= 1'b0;
    end
    if (bvalid_i && busy_o) begin
      busy_o   <= 1'b0;
      failed_o <= bresp_i >= dc_pkg::AXI_SLVERR;
    end
    if (start_line_i || start_word_i) begin
      {awvalid_o, wvalid_o, busy_o} <= '1;
      awaddr_o <= start_line_i ? line_address_i : word_address_i;
      is_line_q <= start_line_i;
      beat_q <= '0;
    end
    if (!rst_ni) {awvalid_o, wvalid_o, busy_o} <= '0;
  end

endmodule
