// The AR and R channels with several refills in flight. Each has an ID and a line's buffer, so their
// beats may come in any order and never wait. They are handed on in the order of their start.
module dc_refills #(
    parameter int MSHRS = 2,
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8,
    localparam int COUNT_BITS = $clog2(WORDS + 1)
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,

    output logic                    has_room_o,
    input  logic                    start_i,        // Only with room
    input  logic [ADDRESS_BITS-1:0] address_i,
    input  logic [             2:0] prot_i,
    output logic                    idle_o,

    input  logic                    install_i,      // Hand on the oldest; only while not installing
    output logic                    installing_o,
    output logic [  COUNT_BITS-1:0] installed_o,    // The words handed on so far
    output logic                    word_valid_o,   // The next is in these two, for this cycle
    output logic [8*WORD_BYTES-1:0] word_o,
    output logic                    word_failed_o,

    output logic                    arvalid_o,
    input  logic                    arready_i,
    output logic [             2:0] arid_o,
    output logic [ADDRESS_BITS-1:0] araddr_o,
    output logic [             7:0] arlen_o,
    output logic [             2:0] arsize_o,
    output logic [             1:0] arburst_o,
    output logic [             2:0] arprot_o,
    input  logic                    rvalid_i,
    output logic                    rready_o,
    input  logic [             2:0] rid_i,
    input  logic [8*WORD_BYTES-1:0] rdata_i,
    input  logic [             1:0] rresp_i
);

  localparam int ROW_BITS = dc_pkg::index_bits(MSHRS * WORDS);

  function automatic logic [2:0] after(input logic [2:0] id);
    after = MSHRS == 1 || id == 3'(MSHRS - 1) ? '0 : id + 3'd1;
  endfunction

  function automatic logic [ROW_BITS-1:0] row(input logic [2:0] id, input logic [COUNT_BITS-1:0] word);
    row = ROW_BITS'(32'(id) * WORDS + 32'(word) % WORDS);
  endfunction

  logic [2:0] next_q, oldest_q;
  logic [MSHRS-1:0] used_q, is_next, is_oldest, is_arriving;
  logic [MSHRS*COUNT_BITS-1:0] arrived_q;
  logic [COUNT_BITS-1:0] read_q, arriving_word, oldest_arrived;
  logic reads, finishes;

  assign is_next = MSHRS'(1) << next_q;
  assign is_oldest = MSHRS'(1) << oldest_q;
  assign is_arriving = MSHRS'(1) << rid_i;

  dc_onehot_mux #(.ITEMS(MSHRS), .BITS(COUNT_BITS)) u_arriving_word (
      .select_i(is_arriving),
      .items_i (arrived_q),
      .item_o  (arriving_word)
  );
  dc_onehot_mux #(.ITEMS(MSHRS), .BITS(COUNT_BITS)) u_oldest_arrived (
      .select_i(is_oldest),
      .items_i (arrived_q),
      .item_o  (oldest_arrived)
  );

  assign has_room_o = !(&used_q) && !arvalid_o;
  assign idle_o = used_q == '0;
  assign reads = installing_o && read_q != oldest_arrived;
  assign finishes = word_valid_o && installed_o == COUNT_BITS'(WORDS - 1);

  assign arlen_o = 8'(WORDS - 1);
  assign arsize_o = 3'($clog2(WORD_BYTES));
  assign arburst_o = dc_pkg::AXI_INCR;
  assign rready_o = 1'b1;

  always_ff @(posedge clk_i) begin
    if (arready_i) arvalid_o <= 1'b0;
    // Not only on a start, which is known late in the cycle.
    if (!arvalid_o) {arid_o, araddr_o, arprot_o} <= {next_q, address_i, prot_i};
    if (start_i) begin
      arvalid_o <= 1'b1;
      next_q <= after(next_q);
    end
    for (int id = 0; id < MSHRS; id++) begin
      if (rvalid_i && is_arriving[id]) arrived_q[id*COUNT_BITS+:COUNT_BITS] <= arriving_word + 1'b1;
      if (!used_q[id]) arrived_q[id*COUNT_BITS+:COUNT_BITS] <= '0;
    end
    used_q <= (used_q & ~(finishes ? is_oldest : '0)) | (start_i ? is_next : '0);

    word_valid_o <= reads;
    if (reads) read_q <= read_q + 1'b1;
    if (word_valid_o) installed_o <= installed_o + 1'b1;
    if (finishes) begin
      installing_o <= 1'b0;
      oldest_q <= after(oldest_q);
    end
    if (!installing_o) {read_q, installed_o} <= '0;
    if (install_i) installing_o <= 1'b1;
    if (!rst_ni) {arvalid_o, next_q, oldest_q, used_q, installing_o, word_valid_o} <= '0;
  end

  dc_ram #(.DEPTH(MSHRS * WORDS), .LANE_BITS(8 * WORD_BYTES + 1)) u_buffers (
      .clk_i,
      .write_i(rvalid_i),
      .write_row_i(row(rid_i, arriving_word)),
      .write_data_i({rresp_i >= dc_pkg::AXI_SLVERR, rdata_i}),
      .read_i(reads),
      .read_row_i(row(oldest_q, read_q)),
      .read_data_o({word_failed_o, word_o})
  );

endmodule
