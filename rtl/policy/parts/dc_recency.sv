// An order of the ways, whose last allowed one is the victim. way_i becomes its first, or with to_last_i
// its last. The ages are always a permutation of 0 to WAYS - 1, empty ways included.
module dc_recency #(
    parameter int WAYS = 8,
    parameter int STATE_BITS = 24,
    // Without, every way must be allowed, and no ages have to be compared.
    parameter logic MASKS = 1'b1
) (
    input  logic [STATE_BITS-1:0] state_i,
    output logic [STATE_BITS-1:0] next_state_o,
    output logic [STATE_BITS-1:0] cleared_state_o,
    input  logic [      WAYS-1:0] way_i,
    input  logic                  to_last_i,
    input  logic [      WAYS-1:0] allowed_ways_i,
    output logic [      WAYS-1:0] victim_o
);

  localparam int AGE_BITS = dc_pkg::index_bits(WAYS);

  logic [AGE_BITS-1:0] used_age, unused_age;
  logic [WAYS-1:0] oldest_allowed;

  dc_greatest #(.ITEMS(WAYS), .BITS(AGE_BITS)) u_oldest (
      .among_i(allowed_ways_i),
      .values_i(state_i),
      .holders_o(oldest_allowed),
      .greatest_o(unused_age)
  );
  dc_onehot_mux #(.ITEMS(WAYS), .BITS(AGE_BITS)) u_used_age (
      .select_i(way_i),
      .items_i (state_i),
      .item_o  (used_age)
  );

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    logic [AGE_BITS-1:0] age, if_first, if_last;
    assign age = state_i[way*AGE_BITS+:AGE_BITS];
    assign cleared_state_o[way*AGE_BITS+:AGE_BITS] = AGE_BITS'(WAYS - 1 - way);
    assign if_first = way_i[way] ? '0 : age < used_age ? age + AGE_BITS'(1) : age;
    assign if_last = way_i[way] ? AGE_BITS'(WAYS - 1) : age > used_age ? age - AGE_BITS'(1) : age;
    assign next_state_o[way*AGE_BITS+:AGE_BITS] = to_last_i ? if_last : if_first;
    assign victim_o[way] = MASKS ? oldest_allowed[way] : age == AGE_BITS'(WAYS - 1);
  end

endmodule
