// Dynamic re-reference interval prediction. In every SAMPLE sets, one always fills as srrip and one
// bimodally. The rest follow the kind that has missed less. Its ports are dc_shared_state's.
module dc_policy_drrip #(
    parameter int SETS = 64,
    parameter int SAMPLE = 16,
    parameter int SPREAD = 1,
    localparam int SET_BITS = dc_pkg::index_bits(SETS)
) (
    input  logic                clk_i,
    input  logic                rst_ni,
    input  logic                fill_i,
    input  logic [SET_BITS-1:0] set_i,
    output logic [         1:0] new_age_o
);

  if (SAMPLE < 2) begin : g_bad_sample
    $error("SAMPLE must be at least 2 for drrip");
  end

  localparam logic [9:0] EVEN = 10'd512;

  logic [9:0] duel_q;
  logic [4:0] turn_q;
  logic [31:0] place;
  logic leads_plain, leads_bimodal, is_bimodal;

  dc_set_place #(.SETS(SETS), .SAMPLE(SAMPLE), .SPREAD(SPREAD)) u_place (.set_i, .place_o(place));

  assign leads_plain = place == 0;
  assign leads_bimodal = place == SAMPLE / 2;
  assign is_bimodal = leads_bimodal || (!leads_plain && duel_q > EVEN);

  always_ff @(posedge clk_i) begin
    if (fill_i) begin
      if (leads_plain && !(&duel_q)) duel_q <= duel_q + 10'd1;
      if (leads_bimodal && |duel_q) duel_q <= duel_q - 10'd1;
      if (is_bimodal) turn_q <= turn_q + 5'd1;
    end
    if (!rst_ni) {duel_q, turn_q} <= {EVEN, 5'd0};
  end

  assign new_age_o = {1'b1, is_bimodal && !(&turn_q)};

endmodule
