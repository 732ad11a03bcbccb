// Counts through the sets after start_i. After a reset it also counts through the rows of a table.
module dc_sweep #(
    parameter int SETS = 64,
    parameter int TABLE_BITS = 0,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int ROW_BITS = dc_pkg::at_least_one(TABLE_BITS)
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                start_i,
    output logic                busy_o,
    output logic                fresh_o,      // This is the sweep after a reset
    output logic [SET_BITS-1:0] set_o,
    output logic [ROW_BITS-1:0] table_row_o
);

  always_ff @(posedge clk_i) begin
    if (busy_o) begin
      set_o <= SETS > 1 ? set_o + SET_BITS'(1) : '0;
      table_row_o <= table_row_o + ROW_BITS'(1);
      // Both counts wrap, so the longer one decides.
      if (set_o == SET_BITS'(SETS - 1) && (TABLE_BITS == 0 || !fresh_o || &table_row_o)) {busy_o, fresh_o} <= '0;
    end else begin
      busy_o <= start_i;
    end
    if (!rst_ni) begin
      {busy_o, fresh_o} <= 2'b11;
      {set_o, table_row_o} <= '0;
    end
  end

endmodule
