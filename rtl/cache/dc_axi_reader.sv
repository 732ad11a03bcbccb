// The AR and R channels: fetches a line into a buffer of its own. With the buffer, a refill never
// waits for a write-back, which could deadlock a slave that serves one burst at a time, and an error
// leaves the victim in place.
module dc_axi_reader #(
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8
) (
    input  logic                                 clk_i,
    input  logic                                 rst_ni,
    input  logic                                 start_i,
    // Steady while busy.
    input  logic [             ADDRESS_BITS-1:0] address_i,
    output logic                                 busy_o,
    output logic                                 failed_o,
    // The buffer's read port, which takes a cycle.
    input  logic [dc_pkg::index_bits(WORDS)-1:0] word_i,
    output logic [             8*WORD_BYTES-1:0] word_o,

    output logic                                 arvalid_o,
    input  logic                                 arready_i,
    output logic [             ADDRESS_BITS-1:0] araddr_o,
    output logic [                          7:0] arlen_o,
    output logic [                          2:0] arsize_o,
    output logic [                          1:0] arburst_o,
    output logic [                          2:0] arprot_o,
    input  logic                                 rvalid_i,
    output logic                                 rready_o,
    input  logic [             8*WORD_BYTES-1:0] rdata_i,
    input  logic [                          1:0] rresp_i,
    input  logic                                 rlast_i
);

  localparam int WORD_BITS = dc_pkg::index_bits(WORDS);

  logic [WORD_BITS-1:0] beat_q;
  logic beat;

  assign araddr_o = address_i;
  assign arlen_o = 8'(WORDS - 1);
  assign arsize_o = 3'($clog2(WORD_BYTES));
  assign arburst_o = dc_pkg::AXI_INCR;
  assign arprot_o = '0;
  assign rready_o = busy_o;
  assign beat = rvalid_i && busy_o;

  always_ff @(posedge clk_i) begin
    if (arready_i) arvalid_o <= 1'b0;
    if (beat) begin
      beat_q <= beat_q + WORD_BITS'(1);
      if (rresp_i >= dc_pkg::AXI_SLVERR) failed_o <= 1'b1;
      if (rlast_i) busy_o <= 1'b0;
    end
    if (start_i) begin
      {arvalid_o, busy_o} <= '1;
      {failed_o, beat_q}  <= '0;
    end
    if (!rst_ni) {arvalid_o, busy_o} <= '0;
  end

  dc_ram #(.DEPTH(WORDS), .LANE_BITS(8 * WORD_BYTES)) u_buffer (
      .clk_i,
      .write_i(beat),
      .write_row_i(beat_q),
      .write_data_i(rdata_i),
      .read_i(!busy_o),
      .read_row_i(word_i),
      .read_data_o(word_o)
  );

endmodule
