// Equitable's victim. Among the layers before the request's, a prefix with no cached line to spare must
// stay whole; one prefix is tested a cycle. Of the ways past the longest such prefix, the one with the
// greatest key goes; one key bit is tested a cycle. The victim stands from step WAYS + KEY_BITS + 2.
module dc_layer_victim #(
    parameter int WAYS = 8,
    parameter int KEY_BITS = 4,
    localparam int LAYER_BITS = dc_pkg::index_bits(WAYS)
) (
    input  logic                       clk_i,
    input  logic                       plan_i,
    input  logic [                7:0] step_i,
    output logic [           WAYS-1:0] victim_o,
    input  logic [WAYS*LAYER_BITS-1:0] way_layers_i,
    // From step 2 on.
    input  logic [     LAYER_BITS-1:0] request_i,
    input  logic [  WAYS*KEY_BITS-1:0] keys_i
);

  localparam int COUNT_BITS = $clog2(WAYS + 1);

  // Step s marks the ways in the first s - 1 layers, and step s + 1 counts them.
  logic [COUNT_BITS-1:0] prefix_q, counted_prefix_q, cached;
  logic [WAYS-1:0] in_prefix, in_prefix_q, key_column, key_column_q;
  logic [KEY_BITS-1:0] key_bit_q;
  logic tests_prefix_q, tests_key_q;

  for (genvar way = 0; way < WAYS; way++) begin : g_way
    assign in_prefix[way] = COUNT_BITS'(way_layers_i[way*LAYER_BITS+:LAYER_BITS]) < prefix_q;
    assign key_column[way] = |(keys_i[way*KEY_BITS+:KEY_BITS] & key_bit_q);
  end

  assign cached = COUNT_BITS'($countones(in_prefix_q));

  always_ff @(posedge clk_i) begin
    prefix_q <= step_i == '0 ? '0 : prefix_q + COUNT_BITS'(1);
    counted_prefix_q <= prefix_q;
    in_prefix_q <= in_prefix;
    tests_prefix_q <= plan_i && step_i >= 8'd2 && step_i <= 8'(WAYS) &&
        prefix_q <= COUNT_BITS'(request_i);

    key_bit_q <= !plan_i ? '0 : step_i == 8'(WAYS) ? KEY_BITS'(1) << (KEY_BITS - 1) : key_bit_q >> 1;
    key_column_q <= key_column;
    tests_key_q <= plan_i && |key_bit_q;

    if (plan_i && step_i == '0) victim_o <= '1;
    else if (tests_prefix_q && cached == counted_prefix_q) victim_o <= ~in_prefix_q;
    else if (tests_key_q && |(victim_o & key_column_q)) victim_o <= victim_o & key_column_q;
  end

endmodule
