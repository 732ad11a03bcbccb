// A memory with a row for each set, or for each item of a table or a queue. A read in the cycle of a
// write to the same row sees that write.
module dc_state_store #(
    parameter int SETS = 64,
    parameter int BITS = 8
) (
    input  logic                                clk_i,
    input  logic                                read_i,
    input  logic [dc_pkg::index_bits(SETS)-1:0] read_set_i,
    output logic [                    BITS-1:0] state_o,
    input  logic                                write_i,
    input  logic [dc_pkg::index_bits(SETS)-1:0] write_set_i,
    input  logic [                    BITS-1:0] write_state_i
);

  logic [BITS-1:0] stored, written_q;
  logic forward_q;

  dc_ram #(.DEPTH(SETS), .LANE_BITS(BITS)) u_ram (
      .clk_i,
      .write_i,
      .write_row_i (write_set_i),
      .write_data_i(write_state_i),
      .read_i,
      .read_row_i  (read_set_i),
      .read_data_o (stored)
  );

  always_ff @(posedge clk_i) begin
    if (read_i) begin
      forward_q <= write_i && write_set_i == read_set_i;
      written_q <= write_state_i;
    end
  end

  assign state_o = forward_q ? written_q : stored;

endmodule
