// Raghavan and Snir's A^i: the state is the row to evict from, and chance picks within it.
// Rows with no allowed way are passed over.
module dc_policy_ai #(
    parameter int WAYS = 8,
    parameter int AI_I = 1,
    parameter int STATE_BITS = 1,
    parameter int RANGE_BITS = 3
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic                  filling_i,
    input  logic                  full_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  localparam int ROWS = 1 << AI_I;
  localparam int ROW_LENGTH = WAYS >> AI_I;

  if (AI_I < 0 || AI_I > 6 || ROW_LENGTH << AI_I != WAYS) begin : g_bad_i
    $error("2 ** AI_I must divide WAYS");
  end

  logic [ROWS-1:0] open_rows, row;
  logic [STATE_BITS-1:0] row_number;
  logic [ROW_LENGTH-1:0] columns, column;

  for (genvar each = 0; each < ROWS; each++) begin : g_row
    assign open_rows[each] = |allowed_ways_i[each*ROW_LENGTH+:ROW_LENGTH];
    assign victim_o[each*ROW_LENGTH+:ROW_LENGTH] = row[each] ? column : '0;
  end

  dc_next_one #(.ITEMS(ROWS), .BITS(STATE_BITS)) u_row (.mask_i(open_rows), .start_i(state_i), .onehot_o(row));
  dc_onehot_index #(.ITEMS(ROWS)) u_row_number (.onehot_i(row), .index_o(row_number));
  dc_onehot_mux #(.ITEMS(ROWS), .BITS(ROW_LENGTH)) u_columns (
      .select_i(row),
      .items_i (allowed_ways_i),
      .item_o  (columns)
  );
  dc_policy_random #(.WAYS(ROW_LENGTH), .RANGE_BITS(RANGE_BITS)) u_column (
      .full_i,
      .allowed_ways_i(columns),
      .range_o,
      .drawn_i,
      .victim_o(column)
  );

  assign cleared_state_o = '0;
  assign next_state_o = filling_i && full_i ? row_number + STATE_BITS'(1) : state_i;

endmodule
