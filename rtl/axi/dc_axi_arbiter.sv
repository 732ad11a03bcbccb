// Holds one request from each address channel, and offers the one that came first. Under load,
// reads and writes therefore go by turns.
module dc_axi_arbiter #(
    parameter int BITS = 8
) (
    input  logic            clk_i,
    input  logic            rst_ni,

    input  logic            read_valid_i,
    output logic            read_ready_o,
    input  logic [BITS-1:0] read_i,
    input  logic            write_valid_i,
    output logic            write_ready_o,
    input  logic [BITS-1:0] write_i,

    output logic            valid_o,
    output logic            is_write_o,
    output logic [BITS-1:0] request_o,
    input  logic            take_i          // Only while valid
);

  logic [BITS-1:0] read_q, write_q;
  logic has_read_q, has_write_q, write_is_older_q;

  assign read_ready_o = !has_read_q;
  assign write_ready_o = !has_write_q;
  assign valid_o = has_read_q || has_write_q;
  assign is_write_o = has_write_q && (!has_read_q || write_is_older_q);
  assign request_o = is_write_o ? write_q : read_q;

  always_ff @(posedge clk_i) begin
    if (!has_read_q) {has_read_q, read_q} <= {read_valid_i, read_i};
    if (!has_write_q) {has_write_q, write_q} <= {write_valid_i, write_i};
    if (!has_write_q) write_is_older_q <= 1'b0;
    else if (!has_read_q) write_is_older_q <= 1'b1;
    if (take_i && is_write_o) has_write_q <= 1'b0;
    if (take_i && !is_write_o) has_read_q <= 1'b0;
    if (!rst_ni) {has_read_q, has_write_q} <= '0;
  end

endmodule
