// HARMONIC: a line is evicted with chance proportional to 1 / cost. It weighs one way a cycle, once
// for the total and once more to find where the draw falls.
module dc_policy_harmonic #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int LINE_BYTES = 64,
    parameter int TAG_BITS = 20,
    parameter int COST_REGIONS = 0,
    parameter logic [255:0] COST_FIRST = '0,
    parameter logic [255:0] COST_LAST = '0,
    parameter logic [127:0] COSTS = '0,
    parameter int RANGE_BITS = 4
) (
    input  logic                                clk_i,
    input  logic                                full_i,
    input  logic [dc_pkg::index_bits(SETS)-1:0] set_i,
    input  logic [           WAYS*TAG_BITS-1:0] way_tags_i,
    input  logic                                plan_i,
    input  logic                                pick_i,
    input  logic [                         7:0] step_i,
    output logic [              RANGE_BITS-1:0] range_o,
    input  logic [              RANGE_BITS-1:0] drawn_i,
    output logic [                    WAYS-1:0] victim_o
);

  localparam int SCALE = dc_pkg::cost_scale(COST_REGIONS, COSTS);

  if (COST_REGIONS < 0 || COST_REGIONS > 4) begin : g_bad_regions
    $error("COST_REGIONS must be 0 to 4");
  end
  if (SCALE > (1 << 30) / WAYS) begin : g_bad_scale
    $error("WAYS times the least common multiple of COSTS must be at most 2 ** 30");
  end

  logic [TAG_BITS-1:0] tag;
  logic [63:0] address;
  logic [3:0] in_region;
  logic [4*RANGE_BITS-1:0] region_weights;
  logic [RANGE_BITS-1:0] region_weight, weight_q, total_q, rest_q;
  logic weighing, found_q, unused;

  dc_onehot_mux #(.ITEMS(WAYS), .BITS(TAG_BITS)) u_tag (
      .select_i(WAYS'(1) << step_i),
      .items_i (way_tags_i),
      .item_o  (tag)
  );

  assign address = (64'(tag) << $clog2(SETS) | 64'(set_i)) << $clog2(LINE_BYTES);
  assign unused = ^address;

  for (genvar region = 0; region < 4; region++) begin : g_region
    if (region < COST_REGIONS) begin : g_used
      localparam logic [63:0] FIRST = COST_FIRST[64*region+:64];
      localparam logic [63:0] LAST = COST_LAST[64*region+:64];
      localparam int COST = COSTS[32*region+:32];
      if (COST < 1 || FIRST > LAST) begin : g_bad_region
        $error("A cost region needs a cost of 1 or more, and COST_FIRST at most COST_LAST");
      end
      for (genvar other = 0; other < region; other++) begin : g_other
        localparam logic [64:0] OTHER_START = {COST_FIRST[64*other+:64], 1'b0};
        localparam logic [64:0] OTHER_END = {COST_LAST[64*other+:64], 1'b1};
        if (OTHER_START < {LAST, 1'b1} && OTHER_END > {FIRST, 1'b0}) begin : g_bad_overlap
          $error("Cost regions must not overlap");
        end
      end
      // One more bit on both sides, so that a bound of zero or all ones is no special case.
      assign in_region[region] = {address, 1'b1} > {FIRST, 1'b0} && {address, 1'b0} < {LAST, 1'b1};
      assign region_weights[region*RANGE_BITS+:RANGE_BITS] = RANGE_BITS'(SCALE / COST);
    end else begin : g_spare
      assign in_region[region] = 1'b0;
      assign region_weights[region*RANGE_BITS+:RANGE_BITS] = '0;
    end
  end

  dc_onehot_mux #(.ITEMS(4), .BITS(RANGE_BITS)) u_weight (
      .select_i(in_region),
      .items_i (region_weights),
      .item_o  (region_weight)
  );

  // In step s, weight_q is that of way s - 1.
  assign weighing = step_i != '0 && step_i <= 8'(WAYS);
  assign range_o = full_i ? total_q : RANGE_BITS'(1);

  always_ff @(posedge clk_i) begin
    weight_q <= |in_region ? region_weight : RANGE_BITS'(SCALE);
    if (!weighing) begin
      total_q <= '0;
      rest_q <= drawn_i;
      found_q <= 1'b0;
      victim_o <= WAYS'(1);
    end else if (plan_i) begin
      total_q <= total_q + weight_q;
    end else if (pick_i && !found_q) begin
      found_q <= rest_q < weight_q;
      rest_q  <= rest_q - weight_q;
      if (rest_q >= weight_q) victim_o <= victim_o << 1;
    end
  end

endmodule
