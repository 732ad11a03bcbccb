// The knowledge-state algorithm K_2. With a bookmark it is in the paper's state B, and without one
// in state A, whose only encoding is zero.
module dc_policy_k2 #(
    parameter int WAYS = 2,
    parameter int TAG_BITS = 20
) (
    input  logic                     clk_i,
    input  logic [   TAG_BITS+2-1:0] state_i,
    output logic [   TAG_BITS+2-1:0] next_state_o,
    output logic [   TAG_BITS+2-1:0] cleared_state_o,
    input  logic [         WAYS-1:0] way_i,
    input  logic                     filling_i,
    input  logic                     full_i,
    input  logic [     TAG_BITS-1:0] miss_tag_i,
    input  logic [WAYS*TAG_BITS-1:0] way_tags_i,
    output logic [              1:0] range_o,
    input  logic [              1:0] drawn_i,
    output logic [         WAYS-1:0] victim_o
);

  if (WAYS != 2) begin : g_bad_ways
    $error("POLICY k2 needs WAYS = 2");
  end

  logic has_bookmark, newest, returns_q, evicts_newest, victim;
  logic [TAG_BITS-1:0] bookmark, evicted_tag;

  assign {newest, has_bookmark, bookmark} = state_i;

  always_ff @(posedge clk_i) returns_q <= miss_tag_i == bookmark;

  assign range_o = !full_i ? 2'd1 : !has_bookmark ? 2'd2 : returns_q ? 2'd1 : 2'd3;
  assign evicts_newest = !returns_q && drawn_i != 2'd2;
  assign victim = !has_bookmark ? drawn_i[0] : evicts_newest ? newest : !newest;
  assign victim_o = WAYS'(1) << victim;

  assign evicted_tag = way_i[1] ? way_tags_i[TAG_BITS+:TAG_BITS] : way_tags_i[0+:TAG_BITS];
  assign cleared_state_o = '0;
  assign next_state_o = !filling_i ? (way_i[newest] ? state_i : '0) :
      full_i && !has_bookmark ? {way_i[1], 1'b1, evicted_tag} : '0;

endmodule
