// A memory with one write port and one synchronous read port, which maps to block RAM. Replace it
// to use an SRAM macro. The output holds between reads. No user depends on what a read gives for
// a row that is written in the same cycle.
module dc_ram #(
    parameter int DEPTH = 64,
    parameter int LANES = 1,
    parameter int LANE_BITS = 8
) (
    input  logic                                 clk_i,
    input  logic [                    LANES-1:0] write_i,
    input  logic [dc_pkg::index_bits(DEPTH)-1:0] write_row_i,
    input  logic [          LANES*LANE_BITS-1:0] write_data_i,
    input  logic                                 read_i,
    input  logic [dc_pkg::index_bits(DEPTH)-1:0] read_row_i,
    output logic [          LANES*LANE_BITS-1:0] read_data_o
);

  (* no_rw_check *) logic [LANES*LANE_BITS-1:0] rows[DEPTH];

  always_ff @(posedge clk_i) begin
    for (int lane = 0; lane < LANES; lane++) begin
      if (write_i[lane]) begin
        rows[write_row_i][lane*LANE_BITS+:LANE_BITS] <= write_data_i[lane*LANE_BITS+:LANE_BITS];
      end
    end
    if (read_i) read_data_o <= rows[read_row_i];
  end

endmodule
