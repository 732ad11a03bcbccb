// A replacement policy for all sets of a cache, with its RNG block. It takes one hit a cycle.
// A miss goes through plan, draw and pick, and its new state is written only when the cache commits.
module dc_policy_unit #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int LINE_BYTES = 64,
    parameter int ADDRESS_BITS = 32,
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    // For "ai": the bits of its row counter.
    parameter int AI_I = 0,
    // For the three forms of Equitable.
    parameter int BOOKMARKS = 2 * WAYS,
    // For "harmonic": region r is addresses COST_FIRST[64*r+:64] to COST_LAST[64*r+:64], and a miss
    // there costs COSTS[32*r+:32].
    parameter int COST_REGIONS = 0,
    parameter logic [255:0] COST_FIRST = '0,
    parameter logic [255:0] COST_LAST = '0,
    parameter logic [127:0] COSTS = '0,
    // "xoshiro", "lfsr" or "lfsr-overlap".
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int COUNTER_BITS = 32,
    // For "bip" and "brrip": one fill in so many is the rare kind.
    parameter int THROTTLE = 32,
    // For "drrip" and "ship": they learn from one set in so many. 0 gives the policy's default.
    parameter int SAMPLE = 0,
    // For "ship": the bits of a signature.
    parameter int SHIP_BITS = 10,
    // For "guarded-NAME": the bits in which a set notes evicted lines.
    parameter int GUARD_WIDTH = 1 << $clog2(2 * WAYS),
    // For "drrip" and "ship": 0 takes the same set of every SAMPLE, which a stride can avoid.
    parameter int SPREAD = 1,
    // For "bip" and "brrip": 1 stops their draw at the first bit that decides the kind of fill.
    parameter int THRIFTY = 0,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int TAG_BITS = ADDRESS_BITS - $clog2(SETS) - $clog2(LINE_BYTES)
) (
    input  logic                     clk_i,
    // Synchronous. The seed is loaded while it is low.
    input  logic                     rst_ni,
    input  logic [             63:0] seed_i,
    input  logic                     seed_load_i,

    // clear_i, hit_i and miss_i are one-cycle pulses, one at a time, and only while ready_o.
    output logic                     ready_o,
    input  logic                     clear_i,
    input  logic                     hit_i,
    input  logic                     miss_i,
    input  logic [     SET_BITS-1:0] set_i,
    input  logic [     WAY_BITS-1:0] hit_way_i,

    // These and set_i stay as they are from miss_i to commit_i or cancel_i.
    input  logic [     TAG_BITS-1:0] miss_tag_i,
    input  logic [         WAYS-1:0] valid_ways_i,
    input  logic [WAYS*TAG_BITS-1:0] way_tags_i,

    // The way to fill, held until the cache answers with commit_i (it did) or cancel_i.
    output logic                     victim_valid_o,
    output logic [     WAY_BITS-1:0] victim_way_o,
    // The lines that leave: none for an empty way, and all for "fwf".
    output logic [         WAYS-1:0] evicted_ways_o,
    input  logic                     commit_i,
    input  logic                     cancel_i,

    output logic [ COUNTER_BITS-1:0] random_bits_o,
    output logic                     draw_done_o,
    output logic [             31:0] draw_range_o,

    // With hit_i, its tag. With hit_i or miss_i, the address of the instruction that made the request.
    input  logic [     TAG_BITS-1:0] hit_tag_i,
    input  logic [             63:0] req_pc_i,

    // For one cycle after commit_i: whether the fill raised an alarm, whether the guard served it as
    // Mark, and how many misses of the optimum it proved.
    output logic                     guard_alarm_o,
    output logic                     guard_fallback_o,
    output logic [              8:0] guard_proved_o
);

  localparam int SCALE = dc_pkg::cost_scale(COST_REGIONS, COSTS);

  localparam logic [dc_pkg::NAME_BITS-1:0] GUIDE = dc_pkg::guide_of(POLICY);
  localparam logic GUARDED = GUIDE != POLICY;

  function automatic int needs(input int need);
    needs = dc_pkg::policy_needs(need, GUIDE, WAYS, AI_I, BOOKMARKS, TAG_BITS, SCALE, THROTTLE, SHIP_BITS);
  endfunction

  // A guard needs at least what Mark does.
  function automatic int needs_with_guard(input int need);
    needs_with_guard = dc_pkg::larger(
        needs(need), GUARDED ? dc_pkg::policy_needs(need, "mark", WAYS, 0, 0, TAG_BITS, 1, 2, 1) : 0);
  endfunction

  localparam logic IS_LISTED = needs(dc_pkg::IS_LISTED) != 0;
  localparam int GUIDE_BITS = needs(dc_pkg::STATE_BITS);
  localparam int STATE_BITS = GUIDE_BITS + (GUARDED ? WAYS + GUARD_WIDTH : 0);
  localparam int MAX_RANGE = needs_with_guard(dc_pkg::MAX_RANGE);
  localparam int PLAN_CYCLES = needs_with_guard(dc_pkg::PLAN_CYCLES);
  localparam int PICK_CYCLES = needs_with_guard(dc_pkg::PICK_CYCLES);
  localparam int TABLE_BITS = needs(dc_pkg::TABLE_BITS);
  localparam logic SHUFFLES = needs(dc_pkg::SHUFFLES) != 0;
  localparam logic EVICTS_ALL = needs(dc_pkg::EVICTS_ALL) != 0;
  localparam logic MAY_OVERLAP = !GUARDED && needs(dc_pkg::MAY_OVERLAP) != 0;
  localparam logic TOSSES_THRIFTILY = THRIFTY != 0 && needs(dc_pkg::TOSSES) != 0;
  localparam int STATE_PORT_BITS = dc_pkg::at_least_one(STATE_BITS);
  localparam int GUIDE_PORT_BITS = dc_pkg::at_least_one(GUIDE_BITS);
  localparam int TABLE_PORT_BITS = dc_pkg::at_least_one(TABLE_BITS);
  localparam int RANGE_BITS = $clog2(MAX_RANGE + 1);
  localparam int GUIDE_RANGE_BITS = $clog2(needs(dc_pkg::MAX_RANGE) + 1);
  localparam int STEP_BITS = dc_pkg::index_bits(dc_pkg::larger(PLAN_CYCLES, PICK_CYCLES));

  if (GUARDED && needs(dc_pkg::GUARDABLE) == 0) begin : g_bad_guide
    $error("POLICY guards a policy that depends on its own choice of a victim");
  end
  if (!IS_LISTED) begin : g_unlisted_policy
    $error("POLICY has no entry in policy_needs() in dc_pkg.sv");
  end
  if (!dc_pkg::is_power_of_two(SETS) || !dc_pkg::is_power_of_two(LINE_BYTES)) begin : g_bad_shape
    $error("SETS and LINE_BYTES must be powers of two");
  end
  if (WAYS < 1 || WAYS > 64) begin : g_bad_ways
    $error("WAYS must be 1 to 64");
  end
  if (TAG_BITS < 1 || ADDRESS_BITS > 64) begin : g_bad_address_bits
    $error("ADDRESS_BITS must be at most 64, and leave a tag above the set and the offset");
  end
  if (COUNTER_BITS < 1 || COUNTER_BITS > 64) begin : g_bad_counter_bits
    $error("COUNTER_BITS must be 1 to 64");
  end
  if (SPREAD < 0 || SPREAD > 1 || THRIFTY < 0 || THRIFTY > 1) begin : g_bad_switch
    $error("SPREAD and THRIFTY must be 0 or 1");
  end
  if (GENERATOR != "xoshiro" && GENERATOR != "lfsr" && GENERATOR != "lfsr-overlap") begin : g_bad_generator
    $error("GENERATOR must be xoshiro, lfsr or lfsr-overlap");
  end
  if (GENERATOR == "lfsr-overlap" && MAX_RANGE > 1 && !MAY_OVERLAP) begin : g_bad_overlap
    $error("GENERATOR lfsr-overlap serves only POLICY random, with a power of two for WAYS");
  end

  typedef enum logic [2:0] {CLEAR, SHUFFLE, IDLE, PLAN, DRAW, PICK, DONE} phase_e;

  phase_e phase_q;
  logic [STEP_BITS-1:0] step_q;
  logic [SET_BITS-1:0] set_q;
  // One-hot: the way that was hit; or the empty way to fill, which is none until a victim is picked.
  logic [WAYS-1:0] way_q, empty_way, victim, guide_victim;
  logic fresh_q, hit_q, filling_q, full_q, drew_q, committing;
  logic [RANGE_BITS-1:0] range_q, drawn;
  logic [STATE_PORT_BITS-1:0] state, next_state;
  logic [GUIDE_PORT_BITS-1:0] guide_next_state, cleared_state;
  logic [TABLE_PORT_BITS-1:0] table_row_q;

  // A guard draws first, and then its guide.
  logic [RANGE_BITS-1:0] guard_range;
  logic [GUIDE_RANGE_BITS-1:0] range, guide_range_q;
  logic guard_draws, guard_drawing_q;

  assign guard_draws = guard_range >> 1 != '0;
  assign committing = victim_valid_o && commit_i;
  assign ready_o = phase_q == IDLE;
  assign victim_valid_o = phase_q == DONE;
  // Not '1: in a choice that is constant, Yosys 0.23 takes that for the number 1.
  assign evicted_ways_o = !full_q ? '0 : EVICTS_ALL ? {WAYS{1'b1}} : way_q;
  assign draw_range_o = 32'(range_q);

  dc_lowest_one #(.ITEMS(WAYS)) u_empty_way (.mask_i(~valid_ways_i), .onehot_o(empty_way));
  dc_onehot_index #(.ITEMS(WAYS)) u_victim_way (.onehot_i(way_q), .index_o(victim_way_o));

  always_ff @(posedge clk_i) begin
    hit_q  <= 1'b0;
    step_q <= '0;
    case (phase_q)
      CLEAR: begin
        set_q   <= SETS > 1 ? set_q + SET_BITS'(1) : '0;
        range_q <= RANGE_BITS'(2);
        table_row_q <= table_row_q + TABLE_PORT_BITS'(1);
        // Both counts wrap, so the longer one decides.
        if (set_q == SET_BITS'(SETS - 1) && (TABLE_BITS == 0 || !fresh_q || &table_row_q)) begin
          fresh_q <= 1'b0;
          if (SHUFFLES && fresh_q) phase_q <= SHUFFLE;
          else phase_q <= IDLE;
        end
      end
      SHUFFLE: begin
        if (draw_done_o) begin
          range_q <= range_q + RANGE_BITS'(1);
          if (range_q == RANGE_BITS'(MAX_RANGE)) phase_q <= IDLE;
        end
      end
      IDLE: begin
        hit_q <= hit_i;
        filling_q <= miss_i;
        full_q <= &valid_ways_i;
        set_q <= clear_i || SETS == 1 ? '0 : set_i;
        way_q <= miss_i ? empty_way : WAYS'(1) << hit_way_i;
        if (miss_i) phase_q <= PLAN;
        else if (clear_i) phase_q <= CLEAR;
      end
      PLAN: begin
        range_q <= guard_draws ? guard_range : RANGE_BITS'(range);
        guide_range_q <= range;
        guard_drawing_q <= guard_draws;
        drew_q <= 1'b0;
        if (step_q != STEP_BITS'(PLAN_CYCLES - 1)) step_q <= step_q + STEP_BITS'(1);
        else if (guard_draws || range >> 1 != '0) phase_q <= DRAW;
        else phase_q <= PICK;
      end
      DRAW: begin
        drew_q <= !(GUARDED && guard_drawing_q);
        if (draw_done_o) begin
          guard_drawing_q <= 1'b0;
          if (GUARDED && guard_drawing_q && guide_range_q >> 1 != '0) range_q <= RANGE_BITS'(guide_range_q);
          else phase_q <= PICK;
        end
      end
      PICK: begin
        if (step_q != STEP_BITS'(PICK_CYCLES - 1)) begin
          step_q <= step_q + STEP_BITS'(1);
        end else begin
          if (full_q) way_q <= victim;
          phase_q <= DONE;
        end
      end
      default: if (commit_i || cancel_i) phase_q <= IDLE;
    endcase
    if (!rst_ni) begin
      phase_q <= CLEAR;
      set_q   <= '0;
      hit_q   <= 1'b0;
      fresh_q <= 1'b1;
      table_row_q <= '0;
    end
  end

  dc_policy #(
      .SETS(SETS),
      .WAYS(WAYS),
      .LINE_BYTES(LINE_BYTES),
      .TAG_BITS(TAG_BITS),
      .POLICY(GUIDE),
      .AI_I(AI_I),
      .BOOKMARKS(BOOKMARKS),
      .COST_REGIONS(COST_REGIONS),
      .COST_FIRST(COST_FIRST),
      .COST_LAST(COST_LAST),
      .COSTS(COSTS),
      .THROTTLE(THROTTLE),
      .SAMPLE(SAMPLE),
      .SPREAD(SPREAD),
      .SHIP_BITS(SHIP_BITS),
      .STATE_BITS(GUIDE_PORT_BITS),
      .RANGE_BITS(GUIDE_RANGE_BITS),
      .TABLE_BITS(TABLE_PORT_BITS)
  ) u_policy (
      .clk_i,
      .rst_ni,
      .state_i(GUIDE_BITS > 0 ? GUIDE_PORT_BITS'(state) : '0),
      .next_state_o(guide_next_state),
      .cleared_state_o(cleared_state),
      .way_i(way_q),
      .filling_i(filling_q),
      .full_i(full_q),
      .set_i(set_q),
      .miss_tag_i,
      .valid_ways_i,
      .way_tags_i,
      .plan_i(phase_q == PLAN),
      .pick_i(phase_q == PICK),
      .step_i(8'(step_q)),
      .range_o(range),
      .drawn_i(drew_q || phase_q == SHUFFLE ? GUIDE_RANGE_BITS'(drawn) : '0),
      .victim_o(guide_victim),
      .shuffle_i(phase_q == SHUFFLE && draw_done_o),
      .shuffle_range_i(GUIDE_RANGE_BITS'(range_q)),
      .ready_i(ready_o),
      .coming_set_i(SETS > 1 ? set_i : '0),
      .coming_tag_i(hit_tag_i),
      .coming_pc_i(req_pc_i),
      .hit_i(hit_q),
      .commit_i(committing),
      .clear_i(phase_q == CLEAR),
      .table_reset_i(phase_q == CLEAR && fresh_q),
      .table_row_i(table_row_q)
  );

  // export: cut the branches not taken
  if (GUARDED) begin : g_guard
    localparam int MARK_BITS = $clog2(WAYS + 1);
    logic [MARK_BITS-1:0] mark_range, mark_drawn_q;
    logic [WAYS+GUARD_WIDTH-1:0] guard_next_state;

    always_ff @(posedge clk_i) begin
      if (phase_q == PLAN) mark_drawn_q <= '0;
      else if (guard_drawing_q) mark_drawn_q <= MARK_BITS'(drawn);
    end

    dc_guard #(.SETS(SETS), .WAYS(WAYS), .WIDTH(GUARD_WIDTH), .TAG_BITS(TAG_BITS)) u_guard (
        .clk_i,
        .rst_ni,
        .state_i(state[STATE_BITS-1:GUIDE_BITS]),
        .next_state_o(guard_next_state),
        .way_i(way_q),
        .filling_i(filling_q),
        .full_i(full_q),
        .miss_tag_i,
        .way_tags_i,
        .range_o(mark_range),
        .drawn_i(mark_drawn_q),
        .guide_victim_i(guide_victim),
        .victim_o(victim),
        .commit_i(committing),
        .alarm_o(guard_alarm_o),
        .fallback_o(guard_fallback_o),
        .proved_o(guard_proved_o)
    );
    assign guard_range = RANGE_BITS'(mark_range);
    assign next_state = STATE_BITS'({guard_next_state, guide_next_state} >> (GUIDE_PORT_BITS - GUIDE_BITS));
  end else begin : g_no_guard
    assign {victim, next_state} = {guide_victim, guide_next_state};
    assign {guard_range, guard_alarm_o, guard_fallback_o, guard_proved_o} = '0;
  end

  // export: cut the branches not taken
  if (STATE_BITS > 0) begin : g_state
    dc_state_store #(.SETS(SETS), .BITS(STATE_BITS)) u_store (
        .clk_i,
        .read_i(ready_o),
        .read_set_i(SETS > 1 ? set_i : '0),
        .state_o(state),
        .write_i(hit_q || phase_q == CLEAR || committing),
        .write_set_i(set_q),
        .write_state_i(phase_q == CLEAR ? STATE_BITS'(cleared_state) : next_state)
    );
  end else begin : g_no_state
    logic unused;
    assign state  = '0;
    assign unused = ^{next_state, cleared_state};
  end

  // export: cut the branches not taken
  if (MAX_RANGE > 1) begin : g_rng
    dc_rng_block #(
        .GENERATOR(GENERATOR),
        .LFSR_BITS(LFSR_BITS),
        .RANGE_BITS(RANGE_BITS),
        .COUNTER_BITS(COUNTER_BITS),
        .THRIFTY(TOSSES_THRIFTILY)
    ) u_rng (
        .clk_i,
        .rst_ni,
        .seed_i,
        .seed_load_i,
        .draw_valid_i(phase_q == DRAW || phase_q == SHUFFLE),
        .draw_range_i(range_q),
        .draw_thrifty_i(!(GUARDED && guard_drawing_q)),
        .draw_done_o,
        .draw_value_o(drawn),
        .random_bits_o
    );
  end else begin : g_no_rng
    logic unused;
    assign {draw_done_o, drawn, random_bits_o} = '0;
    assign unused = ^{seed_i, seed_load_i};
  end

endmodule
