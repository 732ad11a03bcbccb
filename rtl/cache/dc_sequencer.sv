// The controller's state machine. It holds no address and no data. With OVERLAP it never waits for
// memory: it updates the tags at once, and leaves all that concerns data to dc_overlap as a job.
module dc_sequencer #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int WORDS = 8,
    parameter logic WRITE_THROUGH = 1'b0,
    parameter logic WRITE_ALLOCATE = 1'b1,
    parameter logic OVERLAP = 1'b0,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int WORD_BITS = dc_pkg::index_bits(WORDS)
) (
    input  logic                     clk_i,               // All registers use its rising edge
    input  logic                     rst_ni,              // Synchronous

    // The processor
    output logic                     req_ready_o,         // The lookup stage can take a request
    input  logic                     accept_i,            // It takes one at this edge
    output dc_pkg::response_t        rsp_o,               // Held until rsp_ready_i
    output logic [WAY_BITS-1:0]      rsp_way_o,           // The way that holds the line, or 0
    input  logic                     rsp_ready_i,         // The response is taken

    // The lookup stage
    input  dc_pkg::request_t         request_i,           // The request that was last accepted
    input  logic [SET_BITS-1:0]      request_set_i,       // Its set
    input  logic [WAYS-1:0]          match_i,             // One-hot: the way that holds its line
    input  logic [WAY_BITS-1:0]      match_way_i,         // The same as a number

    // dc_tag_array and the data array
    output dc_pkg::array_orders_t    arrays_o,            // What they do in this cycle
    output logic [SET_BITS-1:0]      set_o,               // The set that is served, cleared or scanned
    output logic [WAY_BITS-1:0]      way_o,               // The way that was hit, or is to be filled
    output logic [WORD_BITS-1:0]     word_o,              // The word being installed
    output logic [SET_BITS-1:0]      update_set_o,        // The set that the next four are about
    input  logic [WAYS-1:0]          dirty_ways_i,        // Its dirty bits, a cycle after read_dirty
    output logic [WAYS-1:0]          drop_ways_o,         // These become invalid and clean
    output logic [WAYS-1:0]          fill_ways_o,         // This takes the request's tag
    output logic [WAYS-1:0]          dirty_write_ways_o,  // Dirty after a write hit, or else clean

    // dc_blocking
    output dc_pkg::transfer_starts_t start_o,             // One-cycle pulses
    output logic [WAYS-1:0]          drain_ways_o,        // One-hot: the way being written back
    input  dc_pkg::transfer_status_t reader_i,            // Of the refill
    input  dc_pkg::transfer_status_t writer_i,            // Of the write-back or write-through

    // dc_overlap, which also takes start_o
    input  dc_pkg::room_t            room_i,              // What it can take now
    output logic                     job_valid_o,         // It takes job_o at this edge
    output dc_pkg::job_t             job_o,               // On the way that matches, or on drain_ways_o

    // dc_cache_replacement
    output dc_pkg::unit_orders_t     unit_o,              // One-cycle pulses, a cycle after their cause
    input  logic                     unit_ready_i,        // It is idle
    input  logic                     victim_valid_i,      // It has chosen, and the next two stand
    input  logic [WAY_BITS-1:0]      victim_way_i,        // The way to fill
    input  logic [WAYS-1:0]          evicted_ways_i,      // The lines that must leave for it

    // dc_counters
    output dc_pkg::events_t          count_o,             // What to count in this cycle
    output logic [WAYS-1:0]          count_evicted_o      // The lines that leave in this cycle
);

  typedef enum logic [3:0] {
    CLEAR,         // invalidate one set a cycle
    SETTLE,        // wait for the replacement unit to clear too
    RUN,           // the hit pipeline
    CHOOSE,        // wait for the victim while the refill is under way
    SCAN,          // read the next set, to write all of it back
    GATHER,        // find the dirty ones among the ways to write back
    DRAIN,         // start the next write-back, or move on
    WRITE_BACK,    // wait for its response
    REFILL,        // wait for the line
    WRITE_WORD,    // wait for the response to a word written through
    INSTALL,       // copy the line in, a word a cycle
    REPLAY,        // look the request up again; it now hits
    RESPOND        // answer a request that reads no data
  } state_e;

  state_e state_q, after_memory;
  // replayed_q: memory has been dealt with, and only the arrays are left.
  logic valid_q, missed_q, replayed_q, failed_q;
  // The ways being evicted or written back, and the dirty ones among them still to write.
  logic [WAYS-1:0] leaving_q, unwritten_q;

  logic is_read, is_write, is_access, hit, needs_write_through, allocates, is_pipelined;
  logic can_respond, acts, counted, last_set, refilled, wrote_back, memory_failed, memory_done;
  logic installed, responds, goes_through, needs_refill, start_miss, has_unwritten;
  // Outputs that other outputs depend on. Verilator would see a loop if they were read from a struct.
  logic running, write_hit, installing, start_refill, start_write_back, start_write_through;

  assign is_read = request_i.op == dc_pkg::OP_READ;
  assign is_write = request_i.op == dc_pkg::OP_WRITE;
  assign is_access = is_read || is_write;
  assign hit = is_access && |match_i;
  assign goes_through = WRITE_THROUGH || (OVERLAP && request_i.through);
  assign needs_write_through = !OVERLAP && is_write && goes_through && !replayed_q;
  assign allocates = is_read || (is_write && WRITE_ALLOCATE);
  assign needs_refill = !hit && allocates && !(OVERLAP && is_write && request_i.whole_line);
  assign is_pipelined = (hit && !needs_write_through) || (OVERLAP && is_write && !allocates);

  // The data array's output register holds a waiting response, so nothing may start behind it.
  assign running = state_q == RUN;
  assign can_respond = !OVERLAP ? !rsp_o.valid || rsp_ready_i :
      room_i.job && (room_i.write || !(is_write && (goes_through || !WRITE_ALLOCATE)));
  assign acts = running && valid_q && can_respond && (!OVERLAP || !needs_refill || room_i.refill);
  assign req_ready_o = running && (!valid_q || (is_pipelined && can_respond));
  assign write_hit = acts && is_pipelined && hit && is_write;
  assign responds = (acts && is_pipelined) || (state_q == RESPOND && (!OVERLAP || can_respond));

  assign last_set = set_o == SET_BITS'(SETS - 1);
  assign refilled = state_q == REFILL && !reader_i.busy;
  assign wrote_back = OVERLAP ? start_write_back : state_q == WRITE_BACK && !writer_i.busy && !writer_i.failed;
  assign installing = state_q == INSTALL;
  assign installed =
      OVERLAP ? state_q == DRAIN && !has_unwritten && is_access : installing && word_o == WORD_BITS'(WORDS - 1);

  assign has_unwritten = |unwritten_q && !failed_q;
  assign start_miss = acts && !hit && allocates;
  assign start_refill = acts && needs_refill;
  assign start_write_back = state_q == DRAIN && has_unwritten && (!OVERLAP || (room_i.job && room_i.write));
  assign start_write_through = OVERLAP ? acts && is_pipelined && is_write && (goes_through || !hit) :
      (acts && is_write && (hit ? needs_write_through : !allocates)) ||
      (refilled && !memory_failed && needs_write_through);

  assign job_valid_o = responds || start_write_back;
  assign job_o.evicts = state_q == DRAIN;
  assign job_o.fills = running && missed_q && !(is_write && request_i.whole_line);
  assign job_o.reads = is_read;
  assign job_o.stores = is_write && hit;
  assign job_o.sends = is_write && (goes_through || !hit);
  assign job_o.drains = request_i.op == dc_pkg::OP_WRITE_BACK || request_i.op == dc_pkg::OP_WRITE_BACK_ALL;
  assign job_o.hit = hit && !missed_q;
  assign job_o.error = failed_q;

  // The arrays change only after memory is done, so an error leaves the cache as it was.
  assign memory_failed = state_q == REFILL ? failed_q || reader_i.failed : writer_i.failed;
  assign memory_done = (refilled && !start_write_through) ||
      (state_q == WRITE_WORD && !writer_i.busy);

  always_comb begin
    if (memory_failed) after_memory = RESPOND;
    else if (!missed_q) after_memory = REPLAY;
    else if (allocates) after_memory = INSTALL;
    else after_memory = RESPOND;
  end

  assign start_o.refill = start_refill;
  assign start_o.write_back = start_write_back;
  assign start_o.write_through = start_write_through;

  assign arrays_o.running = running;
  assign arrays_o.read_hit = acts && is_pipelined && is_read;
  assign arrays_o.write_hit = write_hit;
  assign arrays_o.installing = installing;
  assign arrays_o.reread_tags = state_q == SCAN || state_q == REPLAY;
  assign arrays_o.read_dirty = state_q == SCAN || state_q == CHOOSE ||
      (running && request_i.op == dc_pkg::OP_WRITE_BACK);
  assign update_set_o = running ? request_set_i : set_o;
  assign drop_ways_o = state_q == CLEAR ? '1 : installed ? leaving_q :
      acts && request_i.op == dc_pkg::OP_INVALIDATE ? match_i : '0;
  assign fill_ways_o = installed ? WAYS'(1) << way_o : '0;
  assign dirty_write_ways_o = write_hit && !goes_through ? match_i : wrote_back ? drain_ways_o : '0;

  assign counted = acts && !request_i.follows && !replayed_q;
  assign count_o.hit = counted && hit;
  assign count_o.read_miss = counted && !hit && is_read;
  assign count_o.write_miss = counted && !hit && is_write;
  assign count_o.writeback = wrote_back;
  assign count_evicted_o = installed ? leaving_q : '0;

  dc_lowest_one #(.ITEMS(WAYS)) u_drain_ways (.mask_i(unwritten_q), .onehot_o(drain_ways_o));

  always_ff @(posedge clk_i) begin
    case (state_q)
      CLEAR: begin
        if (last_set) state_q <= SETTLE;
        else set_o <= set_o + SET_BITS'(1);
      end
      SETTLE: begin
        if (unit_ready_i) begin
          if (valid_q) state_q <= RESPOND;
          else state_q <= RUN;
        end
      end
      RUN: begin
        if (acts) begin
          set_o <= request_set_i;
          way_o <= match_way_i;
          leaving_q <= match_i;
          case (request_i.op)
            dc_pkg::OP_READ, dc_pkg::OP_WRITE: begin
              if (!hit) missed_q <= 1'b1;
              if (start_miss) state_q <= CHOOSE;
              else if (!OVERLAP && start_write_through) state_q <= WRITE_WORD;
            end
            dc_pkg::OP_WRITE_BACK: state_q <= GATHER;
            dc_pkg::OP_INVALIDATE: state_q <= RESPOND;
            dc_pkg::OP_WRITE_BACK_ALL, dc_pkg::OP_INVALIDATE_ALL: begin
              set_o <= '0;
              if (request_i.op == dc_pkg::OP_WRITE_BACK_ALL) state_q <= SCAN;
              else state_q <= CLEAR;
            end
            default: begin
              failed_q <= 1'b1;
              state_q  <= RESPOND;
            end
          endcase
        end
      end
      CHOOSE: begin
        way_o <= victim_way_i;
        leaving_q <= evicted_ways_i;
        if (victim_valid_i) state_q <= GATHER;
      end
      SCAN: begin
        leaving_q <= '1;
        state_q   <= GATHER;
      end
      GATHER: begin
        unwritten_q <= leaving_q & dirty_ways_i;
        state_q <= DRAIN;
      end
      DRAIN: begin
        if (has_unwritten) begin
          if (!OVERLAP) state_q <= WRITE_BACK;
          else if (start_write_back) unwritten_q <= unwritten_q & ~drain_ways_o;
        end else if (request_i.op == dc_pkg::OP_WRITE_BACK_ALL && !failed_q && !last_set) begin
          set_o   <= set_o + SET_BITS'(1);
          state_q <= SCAN;
        end else if (is_access) begin
          if (OVERLAP) state_q <= REPLAY;
          else state_q <= REFILL;
        end else begin
          state_q <= RESPOND;
        end
      end
      WRITE_BACK: begin
        if (!writer_i.busy) begin
          unwritten_q <= unwritten_q & ~drain_ways_o;
          failed_q <= writer_i.failed;
          state_q <= DRAIN;
        end
      end
      REFILL: begin
        word_o <= '0;
        if (memory_done) failed_q <= memory_failed;
        if (memory_done) state_q <= after_memory;
        else if (start_write_through) state_q <= WRITE_WORD;
      end
      WRITE_WORD: begin
        word_o <= '0;
        if (memory_done) failed_q <= memory_failed;
        if (memory_done) state_q <= after_memory;
      end
      INSTALL: begin
        word_o <= word_o + WORD_BITS'(1);
        if (installed) state_q <= REPLAY;
      end
      REPLAY: begin
        replayed_q <= 1'b1;
        state_q <= RUN;
      end
      RESPOND: if (!OVERLAP || can_respond) state_q <= RUN;
      default: state_q <= RUN;
    endcase

    unit_o.clear <= acts && request_i.op == dc_pkg::OP_INVALIDATE_ALL;
    unit_o.hit <= count_o.hit;
    unit_o.miss <= start_miss;
    unit_o.commit <= installed;
    unit_o.cancel <= memory_done && memory_failed && missed_q && allocates;

    if (can_respond) begin
      rsp_o.valid <= responds;
      rsp_o.error <= failed_q;
      rsp_o.hit <= hit && !missed_q;
      rsp_way_o <= hit ? match_way_i : '0;
    end
    if (responds) valid_q <= 1'b0;
    if (accept_i) begin
      valid_q <= 1'b1;
      {missed_q, replayed_q, failed_q} <= '0;
    end

    if (!rst_ni) begin
      state_q <= CLEAR;
      {set_o, valid_q} <= '0;
      rsp_o.valid <= 1'b0;
      unit_o <= '0;
    end
  end

endmodule
