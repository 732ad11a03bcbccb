// A queue of DEPTH + 1 items, all but the head in a memory. An item can leave a cycle after it came.
module dc_fifo #(
    parameter int DEPTH = 8,
    parameter int BITS = 8
) (
    input  logic            clk_i,
    input  logic            rst_ni,
    output logic            has_room_o,
    input  logic            push_i,      // Only with room
    input  logic [BITS-1:0] item_i,
    output logic            valid_o,
    output logic [BITS-1:0] head_o,
    input  logic            pop_i        // Only while valid
);

  if (!dc_pkg::is_power_of_two(DEPTH)) begin : g_bad_depth
    $error("The depth of a queue must be a power of two");
  end

  localparam int ROW_BITS = dc_pkg::index_bits(DEPTH);

  // They count rows, with one more bit that tells a full memory from an empty one.
  logic [$clog2(DEPTH):0] written_q, read_q;
  logic [ROW_BITS-1:0] written_row, read_row;
  logic advances, loads;

  assign written_row = DEPTH > 1 ? ROW_BITS'(written_q) : '0;
  assign read_row = DEPTH > 1 ? ROW_BITS'(read_q) : '0;
  assign has_room_o = (written_q ^ read_q) != ($clog2(DEPTH) + 1)'(DEPTH);
  assign advances = !valid_o || pop_i;
  assign loads = advances && (push_i || written_q != read_q);

  always_ff @(posedge clk_i) begin
    if (push_i) written_q <= written_q + 1'b1;
    if (loads) read_q <= read_q + 1'b1;
    if (advances) valid_o <= loads;
    if (!rst_ni) {written_q, read_q, valid_o} <= '0;
  end

  dc_state_store #(.SETS(DEPTH), .BITS(BITS)) u_rows (
      .clk_i,
      .read_i(advances),
      .read_set_i(read_row),
      .state_o(head_o),
      .write_i(push_i),
      .write_set_i(written_row),
      .write_state_i(item_i)
  );

endmodule
