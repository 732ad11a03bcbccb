// Types, and the table of what each policy needs from the replacement unit.
package dc_pkg;

  // Policies and generators are chosen by name, as in POLICY = "mark".
  localparam int NAME_BITS = 8 * 24;

  typedef enum logic [2:0] {
    OP_READ,
    OP_WRITE,
    OP_WRITE_BACK,
    OP_INVALIDATE,
    OP_WRITE_BACK_ALL,
    OP_INVALIDATE_ALL
  } op_e;

  // What passes between dc_sequencer and the rest of the controller. A signal whose width is a
  // parameter cannot be in a package's struct, so it has a port of its own.

  typedef struct packed {
    logic [2:0] op;          // an op_e, or an unknown code, which is answered with an error
    logic       follows;     // it continues the access before it, so it is not counted
    logic       through;     // a write goes to memory too
    logic       whole_line;  // a write and those that follow it replace all of the line
  } request_t;

  typedef struct packed {
    logic valid;
    logic error;  // memory failed, or the op is unknown
    logic hit;
  } response_t;

  typedef struct packed {
    logic running;      // the arrays serve the pipeline, and not the sequencer's set, way and word
    logic read_hit;     // read the request's word
    logic write_hit;    // write it
    logic installing;   // write a word of the refill
    logic reread_tags;  // read the tags of the sequencer's set
    logic read_dirty;   // read a set's dirty bits
  } array_orders_t;

  typedef struct packed {
    logic refill;         // read the request's line
    logic write_back;     // write a dirty line
    logic write_through;  // write the request's word
  } transfer_starts_t;

  typedef struct packed {
    logic busy;
    logic failed;  // memory answered with an error; it counts once busy has fallen
  } transfer_status_t;

  // With MSHRS: what dc_overlap can take now.
  typedef struct packed {
    logic job;
    logic write;
    logic refill;  // of the request's line
  } room_t;

  // With MSHRS: what is left to do for a request, once its tags are settled.
  typedef struct packed {
    logic evicts;  // copy the line out to memory, and give no response; the rest is then ignored
    logic fills;   // first start to install the oldest refill in the line
    logic reads;   // the word
    logic stores;  // the word
    logic sends;   // the word to memory
    logic drains;  // wait until memory has answered all earlier writes
    logic hit;
    logic error;
  } job_t;

  // These are dc_multicycle_unit's ports of the same names.
  typedef struct packed {
    logic clear;
    logic hit;
    logic miss;
    logic commit;
    logic cancel;
  } unit_orders_t;

  typedef struct packed {
    logic hit;
    logic read_miss;
    logic write_miss;
    logic writeback;
  } events_t;

  // What an AXI4 address channel says of a burst, besides its ID and address.
  typedef struct packed {
    logic [7:0] len;
    logic [2:0] size;
    logic [1:0] kind;  // AxBURST
    logic       lock;
    logic [3:0] cache;
    logic [2:0] prot;
    logic [3:0] qos;
  } burst_t;

  // What the AXI4 cache has to do for one piece of a burst, or for a line that is swept out.
  typedef struct packed {
    logic reads;
    logic writes;
    logic last;     // of its burst
    logic passes;   // it is not cacheable
    logic in_line;  // it has a way
    logic through;  // each written word goes to memory
    logic claims;   // the way changes hands
    logic evicts;   // first write back what the way held
    logic fetches;  // the line, or for a read that passes its data
  } plan_t;

  typedef struct packed {
    logic writes_back;
    logic invalidates;
    logic clears;  // every line, and the policy's state
    logic secure;
    logic nonsecure;
  } sweep_t;

  // A design that takes only the replacement unit has no use for these.
  // verilator lint_off UNUSEDPARAM
  localparam logic [1:0] AXI_FIXED = 2'b00;
  localparam logic [1:0] AXI_INCR = 2'b01;
  localparam logic [1:0] AXI_WRAP = 2'b10;
  localparam logic [3:0] AXI_WRITE_BACK = 4'b1111;
  localparam int BURST_BITS = 25;
  localparam int PLAN_BITS = 9;
  // DECERR is the one code above it.
  localparam logic [1:0] AXI_SLVERR = 2'b10;
  localparam int JOB_BITS = 8;
  // verilator lint_on UNUSEDPARAM

  // The bits of an address that change from beat to beat. No burst crosses a boundary of 4 KiB.
  function automatic logic [11:0] moving_bits(input logic [1:0] kind, input logic [3:0] len, input logic [2:0] size);
    if (kind == AXI_FIXED) moving_bits = 12'h000;
    else if (kind == AXI_WRAP) moving_bits = ~({8'hff, ~len} << size);
    else moving_bits = 12'hfff;
  endfunction

  // The burst_t of a refill, a write-back or a word that goes through.
  function automatic logic [BURST_BITS-1:0] own_burst(
      input logic [7:0] len, input logic [2:0] size, input logic bufferable, input logic [2:0] prot);
    own_burst = {len, size, AXI_INCR, 1'b0, 3'b111, bufferable, prot, 4'd0};
  endfunction

  // Where the AXI4 cache keeps a word, if each way has so many.
  function automatic logic [31:0] data_row(input logic [31:0] way, input logic [31:0] word, input int words);
    data_row = way * words | (word & (words - 1));
  endfunction

  // Width of an index. It is never zero, so one set or one way still has a port.
  function automatic int index_bits(input int count);
    index_bits = count > 1 ? $clog2(count) : 1;
  endfunction

  function automatic int at_least_one(input int count);
    at_least_one = count > 1 ? count : 1;
  endfunction

  function automatic int larger(input int one, input int other);
    larger = one > other ? one : other;
  endfunction

  function automatic logic is_power_of_two(input int value);
    is_power_of_two = value > 0 && (value & (value - 1)) == 0;
  endfunction

  // Equitable's layers and bookmarks, without the ranks.
  function automatic int layer_state_bits(input int ways, input int bookmarks, input int tag_bits);
    layer_state_bits = ways * $clog2(ways) + bookmarks * ($clog2(ways + 1) + tag_bits);
  endfunction

  // The least common multiple of the miss costs, which is the weight of a line that costs 1.
  // Past 2^30 it only stays large.
  function automatic int cost_scale(input int regions, input logic [127:0] costs);
    int divisor, rest, swap, cost;
    cost_scale = 1;
    for (int region = 0; region < regions; region++) begin
      cost = at_least_one(costs[32*region+:32]);
      divisor = cost_scale;
      rest = cost;
      while (rest != 0) begin
        swap = divisor % rest;
        divisor = rest;
        rest = swap;
      end
      cost_scale = cost_scale / divisor > (1 << 30) / cost ? (1 << 30) + 1
                                                           : cost_scale / divisor * cost;
    end
  endfunction

  // For "guarded-NAME:keyed", whose stays are served by "equitable-keyed" and not by Mark.
  function automatic logic has_keyed_guard(input logic [NAME_BITS-1:0] policy);
    has_keyed_guard = policy << (NAME_BITS - 48) >> (NAME_BITS - 48) == ":keyed";
  endfunction

  // NAME for either guarded form, and any other name as it is.
  function automatic logic [NAME_BITS-1:0] guide_of(input logic [NAME_BITS-1:0] policy);
    logic [NAME_BITS-1:0] name;
    name = has_keyed_guard(policy) ? policy >> 48 : policy;
    guide_of = policy;
    for (int bits = 8; bits <= NAME_BITS - 64; bits += 8) begin
      if (name >> bits == "guarded-") guide_of = name << (NAME_BITS - bits) >> (NAME_BITS - bits);
    end
  endfunction

  // With hashed ranks, the fewest that are certified to give H_k. Otherwise those of the papers.
  function automatic int usual_bookmarks(input logic [NAME_BITS-1:0] policy, input int k);
    usual_bookmarks = 2 * k;
    // A digit for each k, from 16 down to 0.
    if (k <= 16 && (policy == "equitable-keyed" || has_keyed_guard(policy))) usual_bookmarks = 32'(68'h7_7766_6555_4443_3210 >> 4 * k) & 15;
  endfunction

  function automatic int usual_guard_width(input logic [NAME_BITS-1:0] policy, input int k);
    usual_guard_width = 1 << $clog2(has_keyed_guard(policy) ? 4 * k : 2 * k);
  endfunction

  // The policies' options travel as one vector, which a top makes from its named parameters. Yosys 0.23
  // takes no struct for a parameter. These are the places of its integers.
  localparam int AI_I = 0;
  localparam int BOOKMARKS = 1;
  localparam int THROTTLE = 2;
  localparam int THRIFTY = 3;
  localparam int SAMPLE = 4;
  localparam int SPREAD = 5;
  localparam int SHIP_BITS = 6;
  localparam int GUARD_WIDTH = 7;
  localparam int COST_REGIONS = 8;
  // Above them lie COSTS, COST_FIRST, COST_LAST and VARIANT.
  localparam int COSTS_AT = 32 * 9;
  localparam int VARIANT_AT = COSTS_AT + 128 + 256 + 256;
  localparam int OPTION_BITS = VARIANT_AT + NAME_BITS;
  // A default that passes dc_unit_checks, since Yosys elaborates every module with its defaults too.
  localparam logic [OPTION_BITS-1:0] PLAIN_OPTIONS = OPTION_BITS'(2) << 32 * THROTTLE;

  function automatic logic [OPTION_BITS-1:0] options(
      input int ai_i, input int bookmarks, input int throttle, input int thrifty, input int sample,
      input int spread, input int ship_bits, input int guard_width, input int cost_regions,
      input logic [127:0] costs, input logic [255:0] cost_first, input logic [255:0] cost_last,
      input logic [NAME_BITS-1:0] variant);
    options = {variant, cost_last, cost_first, costs, cost_regions, guard_width, ship_bits, spread, sample, thrifty,
               throttle, bookmarks, ai_i};
  endfunction

  function automatic int option(input logic [OPTION_BITS-1:0] all, input int place);
    option = 32'(all >> 32 * place);
  endfunction

  // The digit that is character number `place` of a name such as "H11_M1_R0_U0", which may end in "_UMO".
  function automatic int variant_digit(input logic [NAME_BITS-1:0] variant, input int place);
    variant_digit = 32'(variant >> 8 * ((variant[31:0] == "_UMO" ? 15 : 11) - place)) & 15;
  endfunction

  // What policy_needs() can be asked. Yosys 0.23 cannot evaluate a function that returns a struct.
  localparam int IS_LISTED = 0;    // 0 for a name that has no entry
  localparam int STATE_BITS = 1;   // for each set
  localparam int MAX_RANGE = 2;    // of a draw; 1 leaves out the RNG block
  localparam int PLAN_CYCLES = 3;  // of a miss, before the draw
  localparam int PICK_CYCLES = 4;  // and after it
  localparam int SHUFFLES = 5;     // 1 for draws after reset: of each range from 2 to MAX_RANGE, or of a key
  localparam int EVICTS_ALL = 6;   // 1 if a miss in a full set empties it
  localparam int MAY_OVERLAP = 7;  // 1 if it can use lfsr-overlap
  localparam int GUARDABLE = 8;    // 0 if it cannot be told of another victim than its own
  localparam int READS_PC = 9;     // 1 if it predicts from program counters
  localparam int TABLE_BITS = 10;  // of the row numbers of a table that a reset must set up
  localparam int TOSSES = 11;      // 1 if it asks of its draw only whether that is 0
  localparam int PICKS = 12;       // 1 if with DRAW_BITS every eviction takes a word, whatever its range
  localparam int SAME_CYCLE = 13;  // 1 if it takes a mask, and without STAGED has no register
  localparam int FILLS_HIGHEST = 14;  // 1 if a miss takes the highest empty way, and not the lowest

  // One entry a policy, for k ways. It sets what differs from the values above the case.
  // The cycles equal the C++ policy's traits, and a table's rows its reset_cycles. One that tosses calls
  // dice.toss() there, and sets coin_range.
  function automatic int policy_needs(input int need, input logic [NAME_BITS-1:0] policy,
                                      input int k, input int tag_bits,
                                      input logic [OPTION_BITS-1:0] all);
    int is_listed, state_bits, max_range, plan_cycles, pick_cycles, shuffles, evicts_all;
    int may_overlap, guardable, reads_pc, table_bits, tosses, picks, same_cycle, fills_highest, bookmarks, entries;
    is_listed = 1;
    state_bits = 0;
    max_range = 1;
    plan_cycles = 1;
    pick_cycles = 1;
    shuffles = 0;
    evicts_all = 0;
    may_overlap = 0;
    guardable = 1;
    reads_pc = 0;
    table_bits = 0;
    tosses = 0;
    picks = 0;
    fills_highest = 0;
    case (policy)
      "random", "random:any", "ai", "mark", "lru", "lip", "bip", "fifo", "plru", "nru", "srrip", "brrip", "drrip", "ship",
      "qlru", "bit-plru":
      same_cycle = 1;
      default: same_cycle = 0;
    endcase
    case (policy)
      "random", "random:any": begin
        max_range = k;
        picks = 1;
        if (policy == "random:any") guardable = 0;
        if (is_power_of_two(k)) may_overlap = 1;
      end
      "ai": begin
        state_bits = option(all, AI_I);
        max_range  = k >> state_bits;
        if (max_range > 1) picks = 1;
      end
      "mark": begin
        state_bits  = k;
        max_range   = k;
        plan_cycles = 3;
        pick_cycles = 2;
        picks       = 1;
      end
      "equitable", "equitable-once", "equitable-guided": begin
        guardable = 0;
        bookmarks = option(all, BOOKMARKS);
        entries = k + bookmarks;
        state_bits = layer_state_bits(k, bookmarks, tag_bits);
        plan_cycles = k + $clog2(entries) + 7;
        pick_cycles = policy == "equitable-once" ? entries + 1 : 4;
        if (policy == "equitable-guided") plan_cycles = plan_cycles + $clog2(k + 6);
        if (bookmarks > 0) begin
          // Each entry has a rank, and in the guided form a count of its uses.
          state_bits = state_bits + entries * $clog2(entries);
          if (policy == "equitable-guided") state_bits = state_bits + entries * 2;
          max_range = entries;
          if (policy == "equitable-once") shuffles = 1;
        end
      end
      "equitable-keyed": begin
        guardable = 0;
        state_bits = layer_state_bits(k, option(all, BOOKMARKS), tag_bits);
        pick_cycles = (k < 8 ? k : 8) + (k + 7) / 8 + 6;
        max_range = 256;
        shuffles = 1;
      end
      "k2": begin
        state_bits  = tag_bits + 2;
        max_range   = 3;
        guardable   = 0;
        plan_cycles = 2;
      end
      "harmonic": begin
        max_range   = k * cost_scale(option(all, COST_REGIONS), 128'(all >> COSTS_AT));
        plan_cycles = k + 2;
        pick_cycles = k + 2;
      end
      "lru", "lip": state_bits = k * $clog2(k);
      "fifo": state_bits = $clog2(k);
      "fwf": begin
        evicts_all = 1;
        guardable  = 0;
      end
      "plru": state_bits = k - 1;
      "nru", "bit-plru": state_bits = k;
      "qlru": begin
        state_bits = 2 * k;
        if (variant_digit(NAME_BITS'(all >> VARIANT_AT), 8) == 2) fills_highest = 1;
      end
      "srrip", "drrip": state_bits = 2 * k;
      "bip", "brrip": begin
        state_bits = policy == "bip" ? k * $clog2(k) : 2 * k;
        max_range  = option(all, THROTTLE);
        tosses     = 1;
      end
      "ship": begin
        state_bits = 2 * k;
        reads_pc   = 1;
        table_bits = option(all, SHIP_BITS);
      end
      default: is_listed = 0;
    endcase
    case (need)
      IS_LISTED: policy_needs = is_listed;
      STATE_BITS: policy_needs = state_bits;
      MAX_RANGE: policy_needs = max_range;
      PLAN_CYCLES: policy_needs = plan_cycles;
      PICK_CYCLES: policy_needs = pick_cycles;
      SHUFFLES: policy_needs = shuffles;
      EVICTS_ALL: policy_needs = evicts_all;
      MAY_OVERLAP: policy_needs = may_overlap;
      GUARDABLE: policy_needs = guardable;
      READS_PC: policy_needs = reads_pc;
      TABLE_BITS: policy_needs = table_bits;
      TOSSES: policy_needs = tosses;
      PICKS: policy_needs = picks;
      SAME_CYCLE: policy_needs = same_cycle;
      FILLS_HIGHEST: policy_needs = fills_highest;
      default: policy_needs = 0;
    endcase
  endfunction

  // The same for a name that may be guarded. A guard needs at least what Mark does, and state of its own.
  function automatic int unit_needs(input int need, input logic [NAME_BITS-1:0] policy, input int k,
                                    input int tag_bits, input logic [OPTION_BITS-1:0] all);
    int keyed;
    unit_needs = policy_needs(need, guide_of(policy), k, tag_bits, all);
    if (guide_of(policy) != policy) begin
      if (need == MAY_OVERLAP) unit_needs = 0;
      if (need == MAX_RANGE || need == PLAN_CYCLES || need == PICK_CYCLES || need == PICKS) begin
        unit_needs = larger(unit_needs, policy_needs(need, "mark", k, tag_bits, all));
      end
      if (need == STATE_BITS && !has_keyed_guard(policy)) unit_needs = unit_needs + k + option(all, GUARD_WIDTH);
    end
    if (has_keyed_guard(policy)) begin
      keyed = policy_needs(need, "equitable-keyed", k, tag_bits, all);
      if (need == STATE_BITS) unit_needs = unit_needs + larger(keyed, k + option(all, GUARD_WIDTH)) + 1;
      if (need == MAX_RANGE) unit_needs = larger(unit_needs, keyed);
      if (need == SAME_CYCLE) unit_needs = 0;
    end
  endfunction

  // For the tops that have no port for it.
  function automatic logic needs_pc(input logic [NAME_BITS-1:0] policy);
    needs_pc = unit_needs(READS_PC, policy, 1, 1, '0) != 0;
  endfunction

endpackage
