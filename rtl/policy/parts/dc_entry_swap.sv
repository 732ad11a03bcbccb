// Exchanges a field between the way being filled and the bookmark that its line takes over, if there
// is one. The result follows the inputs by a cycle.
module dc_entry_swap #(
    parameter int WAYS = 8,
    parameter int BOOKMARKS = 5,
    parameter int BITS = 4
) (
    input  logic                             clk_i,
    input  logic [                 WAYS-1:0] way_i,
    input  logic [            BOOKMARKS-1:0] slot_i,
    input  logic [(WAYS+BOOKMARKS)*BITS-1:0] fields_i,
    output logic [(WAYS+BOOKMARKS)*BITS-1:0] fields_o,
    // What the way has in fields_o.
    output logic [                 BITS-1:0] way_field_o
);

  logic [BITS-1:0] of_way, of_slot, of_way_q;

  dc_onehot_mux #(.ITEMS(WAYS), .BITS(BITS)) u_of_way (
      .select_i(way_i),
      .items_i (fields_i[0+:WAYS*BITS]),
      .item_o  (of_way)
  );
  dc_onehot_mux #(.ITEMS(BOOKMARKS), .BITS(BITS)) u_of_slot (
      .select_i(slot_i),
      .items_i (fields_i[WAYS*BITS+:BOOKMARKS*BITS]),
      .item_o  (of_slot)
  );

  always_ff @(posedge clk_i) begin
    of_way_q <= of_way;
    way_field_o <= |slot_i ? of_slot : of_way;
  end

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign fields_o[way*BITS+:BITS] = way_i[way] ? way_field_o : fields_i[way*BITS+:BITS];
  end
  for (genvar mark = 0; mark < BOOKMARKS; mark++) begin : g_bookmark
    assign fields_o[(WAYS+mark)*BITS+:BITS] = slot_i[mark] ? of_way_q : fields_i[(WAYS+mark)*BITS+:BITS];
  end

endmodule
