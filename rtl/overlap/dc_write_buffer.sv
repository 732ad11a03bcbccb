// The AW, W and B channels with several writes in flight. They have one ID, so memory keeps their order.
// A write takes a slot as soon as it is decided on, and keeps it until memory has answered. Its data
// comes later, and always finds room.
module dc_write_buffer #(
    parameter int SLOTS = 4,
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,

    output logic                    has_room_o,
    input  logic                    reserve_i,       // Only with room
    input  logic [ADDRESS_BITS-1:0] address_i,
    input  logic                    is_line_i,       // Or else one word
    input  logic [             2:0] prot_i,
    input  logic [ADDRESS_BITS-1:0] probe_i,
    output logic                    holds_probe_o,   // A slot has a write to that line
    output logic                    idle_o,

    input  logic                    beat_i,          // The data, in the order of the slots
    input  logic [8*WORD_BYTES-1:0] beat_data_i,
    input  logic [  WORD_BYTES-1:0] beat_strobes_i,
    input  logic                    beat_last_i,
    output logic                    drained_o,       // All that has had data is answered
    output logic                    write_lost_o,    // For a cycle after an error
    output logic [ADDRESS_BITS-1:0] lost_addr_o,

    output logic                    awvalid_o,
    input  logic                    awready_i,
    output logic [ADDRESS_BITS-1:0] awaddr_o,
    output logic [             7:0] awlen_o,
    output logic [             2:0] awsize_o,
    output logic [             1:0] awburst_o,
    output logic [             2:0] awprot_o,
    output logic                    wvalid_o,
    input  logic                    wready_i,
    output logic [8*WORD_BYTES-1:0] wdata_o,
    output logic [  WORD_BYTES-1:0] wstrb_o,
    output logic                    wlast_o,
    input  logic                    bvalid_i,
    output logic                    bready_o,
    input  logic [             1:0] bresp_i
);

  localparam int LINE_SHIFT = $clog2(WORDS * WORD_BYTES);
  localparam int SLOT_BITS = ADDRESS_BITS + 4;

  // Each counts writes, with one bit more than a slot's number has.
  logic [$clog2(SLOTS):0] reserved_q, begun_q, addressed_q, answered_q;
  logic [SLOTS*SLOT_BITS-1:0] slots_q;
  logic [SLOTS-1:0] used_q, matching;
  logic [3:0] unused_answered;
  logic [ADDRESS_BITS-1:0] answered_address;
  logic in_burst_q, sends_line, unused_room, unused_probe;

  function automatic logic [SLOTS-1:0] slot_of(input logic [$clog2(SLOTS):0] count);
    slot_of = SLOTS'(1) << (count & ($clog2(SLOTS) + 1)'(SLOTS - 1));
  endfunction

  for (genvar slot = 0; slot < SLOTS; slot++) begin : g_slot
    assign matching[slot] =
        slots_q[slot*SLOT_BITS+LINE_SHIFT+:ADDRESS_BITS-LINE_SHIFT] == probe_i[ADDRESS_BITS-1:LINE_SHIFT];

    // A free slot loads all the time, as reserve_i is known late in the cycle.
    always_ff @(posedge clk_i) begin
      if (!used_q[slot]) slots_q[slot*SLOT_BITS+:SLOT_BITS] <= {is_line_i, prot_i, address_i};
    end
  end

  assign unused_probe = ^probe_i;
  assign holds_probe_o = |(used_q & matching);
  assign has_room_o = !(&used_q);
  assign idle_o = used_q == '0;
  assign drained_o = begun_q == answered_q && !write_lost_o;

  dc_onehot_mux #(.ITEMS(SLOTS), .BITS(SLOT_BITS)) u_addressed (
      .select_i(slot_of(addressed_q)),
      .items_i (slots_q),
      .item_o  ({sends_line, awprot_o, awaddr_o})
  );
  dc_onehot_mux #(.ITEMS(SLOTS), .BITS(SLOT_BITS)) u_answered (
      .select_i(slot_of(answered_q)),
      .items_i (slots_q),
      .item_o  ({unused_answered, answered_address})
  );

  assign awvalid_o = addressed_q != begun_q;
  assign awlen_o = sends_line ? 8'(WORDS - 1) : '0;
  assign awsize_o = 3'($clog2(WORD_BYTES));
  assign awburst_o = dc_pkg::AXI_INCR;
  assign bready_o = 1'b1;

  always_ff @(posedge clk_i) begin
    if (reserve_i) reserved_q <= reserved_q + 1'b1;
    if (beat_i) in_burst_q <= !beat_last_i;
    if (beat_i && !in_burst_q) begun_q <= begun_q + 1'b1;
    if (awvalid_o && awready_i) addressed_q <= addressed_q + 1'b1;
    if (bvalid_i) answered_q <= answered_q + 1'b1;
    used_q <= (used_q & ~(bvalid_i ? slot_of(answered_q) : '0)) | (reserve_i ? slot_of(reserved_q) : '0);
    write_lost_o <= bvalid_i && bresp_i >= dc_pkg::AXI_SLVERR;
    lost_addr_o <= answered_address;
    if (!rst_ni) {reserved_q, begun_q, addressed_q, answered_q, used_q, in_burst_q, write_lost_o} <= '0;
  end

  dc_fifo #(.DEPTH(SLOTS * WORDS), .BITS(9 * WORD_BYTES + 1)) u_beats (
      .clk_i,
      .rst_ni,
      .has_room_o(unused_room),
      .push_i(beat_i),
      .item_i({beat_last_i, beat_strobes_i, beat_data_i}),
      .valid_o(wvalid_o),
      .head_o({wlast_o, wstrb_o, wdata_o}),
      .pop_i(wvalid_o && wready_i)
  );

endmodule
