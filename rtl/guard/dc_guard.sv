// Follows a guide's victims for as long as the optimum is proved to miss enough to pay for them, and
// is otherwise Mark for a while. Ports that dc_policy has too mean the same here. It needs Mark's three
// cycles of plan and two of pick.
module dc_guard #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int WIDTH = 16,
    parameter int TAG_BITS = 20,
    localparam int RANGE_BITS = $clog2(WAYS + 1)
) (
    input  logic                     clk_i,
    input  logic                     rst_ni,
    input  logic [   WAYS+WIDTH-1:0] state_i,         // It is all zeros when cleared
    output logic [   WAYS+WIDTH-1:0] next_state_o,
    input  logic [         WAYS-1:0] way_i,
    input  logic                     filling_i,
    input  logic                     full_i,
    input  logic [     TAG_BITS-1:0] miss_tag_i,
    input  logic [WAYS*TAG_BITS-1:0] way_tags_i,
    output logic [   RANGE_BITS-1:0] range_o,
    input  logic [   RANGE_BITS-1:0] drawn_i,
    input  logic [         WAYS-1:0] guide_victim_i,
    output logic [         WAYS-1:0] victim_o,
    input  logic                     commit_i,
    // For one cycle after a fill:
    output logic                     alarm_o,         // It raised an alarm
    output logic                     fallback_o,      // It was served as Mark
    output logic [              8:0] proved_o         // The misses of the optimum that it proved
);

  if (!dc_pkg::is_power_of_two(WIDTH) || WIDTH > 256) begin : g_bad_width
    $error("GUARD_WIDTH must be a power of two, at most 256");
  end

  logic [WAYS-1:0] marks, next_marks, marks_victim, unused_cleared;
  logic [WIDTH-1:0] gone, next_gone;
  logic [$clog2(WIDTH+1)-1:0] proved;
  logic is_mark;

  assign {gone, marks} = state_i;

  // Told that the set is not full, it only marks.
  dc_policy_mark #(.WAYS(WAYS), .RANGE_BITS(RANGE_BITS)) u_mark (
      .state_i(marks),
      .next_state_o(next_marks),
      .cleared_state_o(unused_cleared),
      .full_i(full_i && is_mark),
      .victim_o(marks_victim),
      .*
  );

  dc_guard_intervals #(.WAYS(WAYS), .WIDTH(WIDTH), .TAG_BITS(TAG_BITS)) u_intervals (
      .marks_i(marks),
      .gone_i(gone),
      .evicted_ways_i(full_i ? way_i : '0),
      .proved_o(proved),
      .next_gone_o(next_gone),
      .*
  );

  dc_guard_account #(.SETS(SETS), .WAYS(WAYS), .WIDTH(WIDTH)) u_account (
      .proved_i (proved),
      .is_mark_o(is_mark),
      .*
  );

  assign victim_o = is_mark ? marks_victim : guide_victim_i;
  assign next_state_o[WAYS-1:0] = filling_i && !is_mark && |proved ? way_i : next_marks;
  assign next_state_o[WAYS+:WIDTH] = !filling_i ? gone : is_mark ? '0 : next_gone;

  always_ff @(posedge clk_i) begin
    fallback_o <= rst_ni && commit_i && is_mark;
    proved_o   <= rst_ni && commit_i && !is_mark ? 9'(proved) : '0;
  end

endmodule
