// A read-only cache of one-word lines, with its tags in flip-flops. It answers hits in the same cycle,
// also while a miss waits for memory, and shares nothing with dc_cache but the replacement unit.
// On both sides, a request is held until the cycle of its acknowledgement.
module fetch_cache #(
    parameter int SETS = 4,
    parameter int WAYS = 4,
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark"
) (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic [63:0] seed_i,
    output logic [31:0] random_bits_o,

    input  logic        req_i,
    input  logic [31:2] addr_i,
    output logic        ack_o,
    output logic        hit_o,
    output logic [31:0] data_o,
    // A miss is acknowledged without its data, which comes here later.
    output logic        late_o,
    output logic [31:0] late_data_o,

    output logic        mem_req_o,
    output logic [31:2] mem_addr_o,
    input  logic        mem_ack_i,
    input  logic [31:0] mem_data_i
);

  localparam int SET_BITS = $clog2(SETS);
  localparam int WAY_BITS = $clog2(WAYS);
  localparam int TAG_BITS = 30 - SET_BITS;

  logic [SETS-1:0][WAYS-1:0] valid_q;
  logic [WAYS-1:0][TAG_BITS-1:0] tags_q[SETS];
  logic [WAYS-1:0][31:0] data_q[SETS];
  logic [WAY_BITS-1:0] refill_way_q;

  logic [SET_BITS-1:0] index;
  logic [TAG_BITS-1:0] tag;
  logic [WAY_BITS-1:0] hit_way, victim_way;
  logic [WAYS-1:0] evicted_ways;
  logic ready, present, is_on_its_way, miss, victim_valid, commit;
  logic [32:0] unused_draw;

  assign {tag, index} = addr_i;

  always_comb begin
    present = 1'b0;
    hit_way = '0;
    for (int way = 0; way < WAYS; way++) begin
      if (valid_q[index][way] && tags_q[index][way] == tag) begin
        present = 1'b1;
        hit_way = WAY_BITS'(way);
      end
    end
  end

  assign is_on_its_way = mem_req_o && mem_addr_o == addr_i;
  // The unit is not ready from a miss to its commit, so `miss` lasts one cycle.
  assign hit_o = req_i && ready && present && !is_on_its_way;
  assign miss = req_i && ready && !present && !mem_req_o;
  // The line takes its way before its data has come. That frees the unit for the hits that follow.
  assign commit = victim_valid;

  assign ack_o = hit_o || commit;
  assign data_o = data_q[index][hit_way];
  assign late_o = mem_req_o && mem_ack_i;
  assign late_data_o = mem_data_i;

  always_ff @(posedge clk_i) begin
    if (commit) begin
      valid_q[index] <= (valid_q[index] & ~evicted_ways) | (WAYS'(1) << victim_way);
      tags_q[index][victim_way] <= tag;
      {mem_req_o, mem_addr_o, refill_way_q} <= {1'b1, addr_i, victim_way};
    end
    if (late_o) begin
      mem_req_o <= 1'b0;
      data_q[mem_addr_o[2+:SET_BITS]][refill_way_q] <= mem_data_i;
    end
    if (!rst_ni) begin
      valid_q   <= '0;
      mem_req_o <= 1'b0;
    end
  end

  dc_replacement_unit #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(4),
      .ADDRESS_BITS(32),
      .POLICY(POLICY)
  ) u_replacement (
      .clk_i,
      .rst_ni,
      .seed_i,
      .seed_load_i(1'b0),
      .ready_o(ready),
      .clear_i(1'b0),
      .hit_i(hit_o),
      .miss_i(miss),
      .set_i(index),
      .hit_way_i(hit_way),
      .miss_tag_i(tag),
      .valid_ways_i(valid_q[index]),
      .way_tags_i(tags_q[index]),
      .victim_valid_o(victim_valid),
      .victim_way_o(victim_way),
      .evicted_ways_o(evicted_ways),
      .commit_i(commit),
      .cancel_i(1'b0),
      .random_bits_o,
      .draw_done_o(unused_draw[32]),
      .draw_range_o(unused_draw[31:0])
  );

endmodule
