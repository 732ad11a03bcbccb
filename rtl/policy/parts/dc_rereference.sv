// Re-reference interval prediction with 2-bit ages. A hit sets age 0, and a fill new_age_i.
// Only the allowed ways grow older.
module dc_rereference #(
    parameter int WAYS = 8
) (
    input  logic [2*WAYS-1:0] state_i,
    output logic [2*WAYS-1:0] next_state_o,
    output logic [2*WAYS-1:0] cleared_state_o,
    input  logic [  WAYS-1:0] way_i,
    input  logic              filling_i,
    input  logic              full_i,
    input  logic [       1:0] new_age_i,
    input  logic [  WAYS-1:0] allowed_ways_i,
    output logic [  WAYS-1:0] victim_o
);

  logic [WAYS-1:0] oldest;
  logic [1:0] greatest, ageing;

  dc_greatest #(.ITEMS(WAYS), .BITS(2)) u_oldest (
      .among_i(allowed_ways_i),
      .values_i(state_i),
      .holders_o(oldest),
      .greatest_o(greatest)
  );

  // As much as it takes to bring the greatest age to 3.
  assign ageing = filling_i && full_i ? ~greatest : '0;
  assign cleared_state_o = '0;

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign next_state_o[2*way+:2] =
        !way_i[way] ? state_i[2*way+:2] + (allowed_ways_i[way] ? ageing : '0) : filling_i ? new_age_i : '0;
  end

  dc_lowest_one #(.ITEMS(WAYS)) u_pick (.mask_i(oldest), .onehot_o(victim_o));

endmodule
