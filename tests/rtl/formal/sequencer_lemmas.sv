// What holds of the tags and the sequencer in every state, whether misses block or overlap.
module sequencer_lemmas #(
    parameter int SETS = 1,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 4,
    parameter int TAG_BITS = 2,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter logic OVERLAP = 1'b0,
    localparam int ADDRESS_BITS = TAG_BITS + $clog2(SETS * LINE_BYTES)
) (
    input  logic [ADDRESS_BITS-1:0] watched_i,
    output logic [        WAYS-1:0] watched_ways_o,      // The way that has the watched line, if any
    output logic [        WAYS-1:0] watched_set_ways_o,  // The valid ways of its set
    output logic                    watched_is_dirty_o,
    output logic [        WAYS-1:0] match_o,             // The way that has the request's line, if any
    output logic                    is_choosing_o,       // A miss has yet to fill its way
    output logic                    is_replaying_o,      // It is to be looked up again
    output logic                    ok_o
);

  `include "cache_terms.svh"

  localparam int ENTRY_BITS = TAG_BITS + 1;

  (* probe = "u_sequencer.failed_q" *) logic failed;
  (* probe = "u_sequencer.replayed_q" *) logic replayed;
  (* probe = "u_sequencer.way_o" *) logic [WAY_BITS-1:0] chosen_way;
  (* probe = "u_sequencer.leaving_q" *) logic [WAYS-1:0] leaving;
  (* probe = "u_sequencer.unwritten_q" *) logic [WAYS-1:0] unwritten;
  (* probe = "u_tags.u_tags.u_real.contents" *) logic [SETS*WAYS*ENTRY_BITS-1:0] tag_rows;
  (* probe = "u_tags.u_tags.stored" *) logic [WAYS*ENTRY_BITS-1:0] read_tags;
  (* probe = "u_tags.u_tags.collided_q" *) logic tags_collided;
  (* probe = "u_dirty.u_real.contents" *) logic [SETS*WAYS-1:0] dirty_rows;
  (* probe = "u_dirty.stored" *) logic [WAYS-1:0] read_dirty;
  (* probe = "u_dirty.collided_q" *) logic dirty_collided;

  // No line is in two ways, only a valid line is dirty, and a clear or a write-back of all is done with
  // the sets behind it. Until a set is cleared, it holds anything.
  logic [WAYS*ENTRY_BITS-1:0] row;
  logic [WAYS-1:0] dirty_row, valid_row;
  logic cleans_all, tags_ok;

  assign cleans_all = has_request && asked.op == dc_pkg::OP_WRITE_BACK_ALL && state != RUN;

  always_comb begin
    {row, dirty_row, watched_ways_o, watched_set_ways_o, watched_is_dirty_o} = '0;
    tags_ok = 1'b1;
    for (int set = 0; set < SETS; set++) begin
      if (set == (state == RUN ? set_of(asked_address) : served_set)) begin
        {row, dirty_row} = {tag_rows[set*WAYS*ENTRY_BITS+:WAYS*ENTRY_BITS], dirty_rows[set*WAYS+:WAYS]};
      end
      for (int entry = set * WAYS; entry < (set + 1) * WAYS; entry++) begin
        if (state != CLEAR || set < served_set) begin
          if (WRITE_THROUGH || !tag_rows[entry*ENTRY_BITS+TAG_BITS]) tags_ok &= !dirty_rows[entry];
          if (cleans_all && (set < served_set || (state == RESPOND && !failed))) tags_ok &= !dirty_rows[entry];
          if (tag_rows[entry*ENTRY_BITS+TAG_BITS]) begin
            tags_ok &= state != CLEAR && state != SETTLE;
            for (int other = set * WAYS; other < entry; other++) begin
              tags_ok &= tag_rows[entry*ENTRY_BITS+:ENTRY_BITS] != tag_rows[other*ENTRY_BITS+:ENTRY_BITS];
            end
            if (set == set_of(watched_i)) begin
              watched_set_ways_o[entry%WAYS] = 1'b1;
              watched_ways_o[entry%WAYS] =
                  tag_rows[entry*ENTRY_BITS+:TAG_BITS] == watched_i[ADDRESS_BITS-1-:TAG_BITS];
              watched_is_dirty_o |= watched_ways_o[entry%WAYS] && dirty_rows[entry];
            end
          end
        end
      end
    end
    for (int way = 0; way < WAYS; way++) begin
      valid_row[way] = row[way*ENTRY_BITS+TAG_BITS];
      match_o[way] = row[way*ENTRY_BITS+:ENTRY_BITS] == {1'b1, asked_address[ADDRESS_BITS-1-:TAG_BITS]};
    end
  end

  // The state agrees with the request, and the registers with the arrays.
  logic is_write, is_access, allocates, is_walking, is_filling, state_ok;

  assign is_write = asked.op == dc_pkg::OP_WRITE;
  assign is_access = asked.op == dc_pkg::OP_READ || is_write;
  assign allocates = is_access && (!is_write || WRITE_ALLOCATE);
  assign is_walking = state == GATHER || state == DRAIN || state == WRITE_BACK;
  assign is_filling = state == REFILL || state == INSTALL || (state == WRITE_WORD && missed && allocates);
  assign is_choosing_o = state == CHOOSE || (is_walking && is_access) || is_filling;
  assign is_replaying_o = state == REPLAY || (state == RUN && has_request && replayed);

  always_comb begin
    case (state)
      CLEAR, SETTLE: state_ok = !has_request || asked.op == dc_pkg::OP_INVALIDATE_ALL;
      RUN, CHOOSE, REPLAY: state_ok = 1'b1;
      SCAN: state_ok = cleans_all;
      GATHER, DRAIN: state_ok = is_access || asked.op == dc_pkg::OP_WRITE_BACK || cleans_all;
      WRITE_BACK: state_ok = !OVERLAP && unwritten != '0 &&
          (is_access || asked.op == dc_pkg::OP_WRITE_BACK || cleans_all);
      REFILL, INSTALL: state_ok = !OVERLAP;
      WRITE_WORD: state_ok = !OVERLAP && is_write && missed == (match_o == '0) &&
          (WRITE_THROUGH || (missed && !allocates));
      RESPOND: state_ok = !is_access || (!OVERLAP && (failed || (!allocates && match_o == '0)));
      default: state_ok = 1'b0;
    endcase
    state_ok &= served_set < SETS && (has_request || state <= RUN);
    if (has_request) begin
      if (OVERLAP) begin
        state_ok &= failed == (state == RESPOND && asked.op > dc_pkg::OP_INVALIDATE_ALL);
        state_ok &= missed == (is_choosing_o || is_replaying_o) && (!missed || allocates);
      end
      if (failed) state_ok &= (state == DRAIN || state == REFILL || state == RESPOND) &&
          asked.op != dc_pkg::OP_INVALIDATE && asked.op != dc_pkg::OP_INVALIDATE_ALL;
      if (state == RUN ? missed && !replayed : replayed) state_ok = 1'b0;
      if (state >= RUN && state <= INSTALL && state != SCAN) state_ok &= read_tags == row && !tags_collided;
      if (state != RUN && asked.op < dc_pkg::OP_WRITE_BACK_ALL) state_ok &= served_set == set_of(asked_address);
    end
    if (is_choosing_o) state_ok &= missed && allocates && match_o == '0;
    if (is_replaying_o) state_ok &= is_access && match_o != '0;
    if (state == GATHER) state_ok &= read_dirty == dirty_row && !dirty_collided;
    if (is_walking && state != GATHER && !failed) state_ok &= unwritten == (leaving & dirty_row);
    if (is_filling && !failed) state_ok &= !(leaving & dirty_row);
    if (is_choosing_o && state != CHOOSE) begin
      state_ok &= chosen_way < WAYS && !(valid_row & ~leaving & WAYS'(1) << chosen_way);
    end
    if (is_walking && !is_access) state_ok &= leaving == (cleans_all ? {WAYS{1'b1}} : match_o);
    if (state == RESPOND && asked.op == dc_pkg::OP_WRITE_BACK && !failed) state_ok &= !(match_o & dirty_row);
    if (state == RESPOND && asked.op == dc_pkg::OP_INVALIDATE) state_ok &= match_o == '0;
    if (state == RESPOND && asked.op == dc_pkg::OP_INVALIDATE_ALL) state_ok &= watched_set_ways_o == '0;
  end

  assign ok_o = tags_ok && state_ok;

endmodule
