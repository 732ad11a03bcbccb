// The controller's state machine. It holds no address and no data.
module dc_sequencer #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int WORDS = 8,
    parameter logic WRITE_THROUGH = 1'b0,
    parameter logic WRITE_ALLOCATE = 1'b1,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int WORD_BITS = dc_pkg::index_bits(WORDS)
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,

    input  logic                 accept_i,
    output logic                 req_ready_o,
    output logic                 rsp_valid_o,
    input  logic                 rsp_ready_i,
    output logic                 rsp_error_o,
    output logic                 rsp_hit_o,
    output logic [ WAY_BITS-1:0] rsp_way_o,

    // The request in the lookup stage, and the way that holds its line.
    input  logic [          2:0] op_i,
    input  logic                 follows_i,
    input  logic [ SET_BITS-1:0] request_set_i,
    input  logic [     WAYS-1:0] match_i,
    input  logic [ WAY_BITS-1:0] match_way_i,

    // While running, the arrays serve the pipeline; otherwise this set, way and word.
    output logic                 running_o,
    output logic [ SET_BITS-1:0] set_o,
    output logic [ WAY_BITS-1:0] way_o,
    output logic [WORD_BITS-1:0] word_o,
    output logic                 read_hit_o,
    output logic                 write_hit_o,
    output logic                 installing_o,

    // dc_tag_array
    output logic                 reread_tags_o,
    output logic                 read_dirty_o,
    input  logic [     WAYS-1:0] dirty_ways_i,
    output logic [ SET_BITS-1:0] update_set_o,
    output logic [     WAYS-1:0] drop_ways_o,
    output logic [     WAYS-1:0] fill_ways_o,
    output logic [     WAYS-1:0] dirty_write_ways_o,

    // dc_axi_reader and dc_axi_writer. drain_ways_o is the one way being written back.
    output logic                 start_refill_o,
    input  logic                 reader_busy_i,
    input  logic                 reader_failed_i,
    output logic                 start_write_back_o,
    output logic [     WAYS-1:0] drain_ways_o,
    output logic                 start_write_through_o,
    input  logic                 writer_busy_i,
    input  logic                 writer_failed_i,

    // dc_replacement_unit
    input  logic                 unit_ready_i,
    output logic                 unit_clear_o,
    output logic                 unit_hit_o,
    output logic                 unit_miss_o,
    input  logic                 victim_valid_i,
    input  logic [ WAY_BITS-1:0] victim_way_i,
    input  logic [     WAYS-1:0] evicted_ways_i,
    output logic                 unit_commit_o,
    output logic                 unit_cancel_o,

    // dc_counters
    output logic                 count_hit_o,
    output logic                 count_read_miss_o,
    output logic                 count_write_miss_o,
    output logic                 count_writeback_o,
    output logic [     WAYS-1:0] count_evicted_o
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

  logic is_read, is_write, is_access, hit, needs_write_through, allocates, is_pipelined_hit;
  logic can_respond, acts, counted, last_set, refilled, wrote_back, memory_failed, memory_done;
  logic installed, responds;

  assign is_read = op_i == dc_pkg::OP_READ;
  assign is_write = op_i == dc_pkg::OP_WRITE;
  assign is_access = is_read || is_write;
  assign hit = is_access && |match_i;
  assign needs_write_through = is_write && WRITE_THROUGH && !replayed_q;
  assign allocates = is_read || (is_write && WRITE_ALLOCATE);
  assign is_pipelined_hit = hit && !needs_write_through;

  // The data array's output register holds a waiting response, so nothing may start behind it.
  assign running_o = state_q == RUN;
  assign can_respond = !rsp_valid_o || rsp_ready_i;
  assign acts = running_o && valid_q && can_respond;
  assign req_ready_o = running_o && (!valid_q || (is_pipelined_hit && can_respond));
  assign read_hit_o = acts && is_pipelined_hit && is_read;
  assign write_hit_o = acts && is_pipelined_hit && is_write;
  assign responds = (acts && is_pipelined_hit) || state_q == RESPOND;

  assign last_set = set_o == SET_BITS'(SETS - 1);
  assign refilled = state_q == REFILL && !reader_busy_i;
  assign wrote_back = state_q == WRITE_BACK && !writer_busy_i && !writer_failed_i;
  assign installing_o = state_q == INSTALL;
  assign installed = installing_o && word_o == WORD_BITS'(WORDS - 1);

  assign start_refill_o = acts && !hit && allocates;
  assign start_write_back_o = state_q == DRAIN && |unwritten_q && !failed_q;
  assign start_write_through_o = (acts && is_write && (hit ? needs_write_through : !allocates)) ||
      (refilled && !memory_failed && needs_write_through);

  // The arrays change only after memory is done, so an error leaves the cache as it was.
  assign memory_failed = state_q == REFILL ? failed_q || reader_failed_i : writer_failed_i;
  assign memory_done = (refilled && !start_write_through_o) ||
      (state_q == WRITE_WORD && !writer_busy_i);
  assign after_memory = memory_failed ? RESPOND : !missed_q ? REPLAY : allocates ? INSTALL : RESPOND;

  assign reread_tags_o = state_q == SCAN || state_q == REPLAY;
  assign read_dirty_o = state_q == SCAN || state_q == CHOOSE ||
      (running_o && op_i == dc_pkg::OP_WRITE_BACK);
  assign update_set_o = running_o ? request_set_i : set_o;
  assign drop_ways_o = state_q == CLEAR ? '1 : installed ? leaving_q :
      acts && op_i == dc_pkg::OP_INVALIDATE ? match_i : '0;
  assign fill_ways_o = installed ? WAYS'(1) << way_o : '0;
  assign dirty_write_ways_o = write_hit_o && !WRITE_THROUGH ? match_i : wrote_back ? drain_ways_o : '0;

  assign counted = acts && !follows_i && !replayed_q;
  assign count_hit_o = counted && hit;
  assign count_read_miss_o = counted && !hit && is_read;
  assign count_write_miss_o = counted && !hit && is_write;
  assign count_writeback_o = wrote_back;
  assign count_evicted_o = installed ? leaving_q : '0;

  dc_lowest_one #(.ITEMS(WAYS)) u_drain_ways (.mask_i(unwritten_q), .onehot_o(drain_ways_o));

  always_ff @(posedge clk_i) begin
    case (state_q)
      CLEAR: begin
        if (last_set) state_q <= SETTLE;
        else set_o <= set_o + SET_BITS'(1);
      end
      SETTLE: if (unit_ready_i) state_q <= valid_q ? RESPOND : RUN;
      RUN: begin
        if (acts) begin
          set_o <= request_set_i;
          way_o <= match_way_i;
          leaving_q <= match_i;
          case (op_i)
            dc_pkg::OP_READ, dc_pkg::OP_WRITE: begin
              if (!hit) missed_q <= 1'b1;
              if (start_refill_o) state_q <= CHOOSE;
              else if (start_write_through_o) state_q <= WRITE_WORD;
            end
            dc_pkg::OP_WRITE_BACK: state_q <= GATHER;
            dc_pkg::OP_INVALIDATE: state_q <= RESPOND;
            dc_pkg::OP_WRITE_BACK_ALL, dc_pkg::OP_INVALIDATE_ALL: begin
              set_o   <= '0;
              state_q <= op_i == dc_pkg::OP_WRITE_BACK_ALL ? SCAN : CLEAR;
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
        if (start_write_back_o) begin
          state_q <= WRITE_BACK;
        end else if (op_i == dc_pkg::OP_WRITE_BACK_ALL && !failed_q && !last_set) begin
          set_o   <= set_o + SET_BITS'(1);
          state_q <= SCAN;
        end else begin
          state_q <= is_access ? REFILL : RESPOND;
        end
      end
      WRITE_BACK: begin
        if (!writer_busy_i) begin
          unwritten_q <= unwritten_q & ~drain_ways_o;
          failed_q <= writer_failed_i;
          state_q <= DRAIN;
        end
      end
      REFILL, WRITE_WORD: begin
        word_o <= '0;
        if (memory_done) begin
          failed_q <= memory_failed;
          state_q  <= after_memory;
        end else if (start_write_through_o) begin
          state_q <= WRITE_WORD;
        end
      end
      INSTALL: begin
        word_o <= word_o + WORD_BITS'(1);
        if (installed) state_q <= REPLAY;
      end
      REPLAY: begin
        replayed_q <= 1'b1;
        state_q <= RUN;
      end
      default: state_q <= RUN;
    endcase

    unit_clear_o <= acts && op_i == dc_pkg::OP_INVALIDATE_ALL;
    unit_hit_o <= count_hit_o;
    unit_miss_o <= start_refill_o;
    unit_commit_o <= installed;
    unit_cancel_o <= memory_done && memory_failed && missed_q && allocates;

    if (can_respond) begin
      rsp_valid_o <= responds;
      rsp_error_o <= failed_q;
      rsp_hit_o <= hit && !missed_q;
      rsp_way_o <= hit ? match_way_i : '0;
    end
    if (responds) valid_q <= 1'b0;
    if (accept_i) begin
      valid_q <= 1'b1;
      {missed_q, replayed_q, failed_q} <= '0;
    end

    if (!rst_ni) begin
      state_q <= CLEAR;
      {set_o, valid_q, rsp_valid_o} <= '0;
      {unit_clear_o, unit_hit_o, unit_miss_o, unit_commit_o, unit_cancel_o} <= '0;
    end
  end

endmodule
