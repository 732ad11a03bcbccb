// Takes one burst or maintenance request at a time, and cuts it into steps for dc_axi_issuer. A step
// is a beat of a read, the beats of a write up to where it leaves a line, or the maintenance request.
// A burst that is not cacheable has no steps: it stays here until it has passed through.
module dc_axi_walker #(
    parameter int ADDRESS_BITS = 32,
    parameter int ID_BITS = 4,
    parameter int LINE_BYTES = 64
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,

    input  logic                    next_valid_i,
    input  logic                    next_is_write_i,
    input  logic [     ID_BITS-1:0] next_id_i,
    input  logic [ADDRESS_BITS-1:0] next_address_i,
    input  logic [            63:0] next_user_i,
    input  dc_pkg::burst_t          next_burst_i,
    output logic                    take_o,

    input  logic                    maint_valid_i,
    output logic                    maint_ready_o,       // Also: nothing is in hand
    input  logic                    maint_invalidate_i,
    input  logic                    maint_all_i,
    input  logic [ADDRESS_BITS-1:0] maint_addr_i,
    input  logic                    maint_nonsecure_i,

    // What is in hand. The address is that of the present beat.
    output logic [             2:0] op_o,
    output logic [     ID_BITS-1:0] id_o,
    output logic [ADDRESS_BITS-1:0] address_o,
    output logic [            63:0] user_o,
    output dc_pkg::burst_t          burst_o,

    input  logic                    wvalid_i,
    output logic                    wready_o,
    output logic                    step_valid_o,
    input  logic                    step_ready_i,
    output logic                    step_follows_o,      // A read's last beat was in the same line
    output logic                    step_last_o,
    output logic                    must_pass_o,
    input  logic                    passed_i
);

  // No burst crosses a boundary of 4 KiB.
  localparam int PAGE_BITS = 12;

  logic busy_q, passes_q, gathered_q, in_line_q;
  logic [7:0] beats_left_q;
  logic [PAGE_BITS-1:0] offset, within_beat, within_wrap, moving_bits, next_offset;
  logic is_write, is_maintenance, leaves_line, takes_beat, hands_over, advances, finishes;

  assign offset = address_o[PAGE_BITS-1:0];
  assign within_beat = (PAGE_BITS'(1) << burst_o.size) - PAGE_BITS'(1);
  assign within_wrap = PAGE_BITS'(burst_o.len) << burst_o.size | within_beat;
  assign moving_bits = burst_o.kind == dc_pkg::AXI_FIXED ? '0
                     : burst_o.kind == dc_pkg::AXI_WRAP ? within_wrap : {PAGE_BITS{1'b1}};
  assign next_offset = (offset & ~moving_bits) | (((offset | within_beat) + PAGE_BITS'(1)) & moving_bits);

  assign is_write = op_o == dc_pkg::OP_WRITE;
  assign is_maintenance = op_o > dc_pkg::OP_WRITE;
  assign step_last_o = beats_left_q == '0;
  assign leaves_line = step_last_o || (offset ^ next_offset) >> $clog2(LINE_BYTES) != '0;

  assign must_pass_o = busy_q && passes_q;
  assign wready_o = busy_q && !passes_q && is_write && !gathered_q;
  assign step_valid_o = busy_q && !passes_q && (!is_write || gathered_q);
  assign step_follows_o = in_line_q && !is_write;

  assign takes_beat = wvalid_i && wready_o;
  assign hands_over = step_valid_o && step_ready_i;
  assign advances = hands_over || (takes_beat && !leaves_line);
  assign finishes = (hands_over && step_last_o) || passed_i;

  // Maintenance and bursts go by turns, so that neither can shut the other out.
  assign maint_ready_o = !busy_q;
  assign take_o = next_valid_i && (!busy_q || finishes) && (!maint_valid_i || (busy_q && is_maintenance));

  always_ff @(posedge clk_i) begin
    if (takes_beat && leaves_line) gathered_q <= 1'b1;
    if (hands_over) gathered_q <= 1'b0;
    if (advances) begin
      address_o[PAGE_BITS-1:0] <= next_offset;
      beats_left_q <= beats_left_q - 8'd1;
      in_line_q <= !leaves_line;
    end
    if (finishes) busy_q <= 1'b0;

    if (take_o) begin
      busy_q <= 1'b1;
      passes_q <= !(next_burst_i.cache[1] && next_burst_i.cache[3:2] != '0);
      op_o <= {2'b00, next_is_write_i};
      {id_o, address_o, user_o, burst_o} <= {next_id_i, next_address_i, next_user_i, next_burst_i};
      beats_left_q <= next_burst_i.len;
    end else if (maint_valid_i && maint_ready_o) begin
      busy_q <= 1'b1;
      passes_q <= 1'b0;
      op_o <= {maint_all_i, !maint_all_i, maint_invalidate_i};
      {id_o, user_o, burst_o, beats_left_q} <= '0;
      address_o <= maint_all_i ? '0 : maint_addr_i;
      burst_o.cache <= dc_pkg::AXI_WRITE_BACK;
      burst_o.prot <= {1'b0, maint_nonsecure_i && !maint_all_i, 1'b0};
    end
    if (!rst_ni) {busy_q, gathered_q, in_line_q} <= '0;
  end

endmodule
