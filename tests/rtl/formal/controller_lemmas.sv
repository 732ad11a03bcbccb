// What holds in every state of the blocking cache. With these, controller_proof's properties follow from
// one cycle to the next.
module controller_lemmas #(
    parameter int SETS = 1,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 4,
    parameter int TAG_BITS = 2,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter int DATA_BIT = 0,
    localparam int ADDRESS_BITS = TAG_BITS + $clog2(SETS * LINE_BYTES)
) (
    // The inputs are controller_proof's signals of these names.
    input  logic [ADDRESS_BITS-1:0] watched, awaddr,
    input  logic [             5:0] oldest_q, newest_q,
    input  logic [             1:0] waiting_q,
    input  logic                    rst_ni, rsp_valid, succeeded, reads, writes, cleans, drops, value,
    input  logic                    expected_q, unsaved_q, stored, arvalid, awvalid, wvalid,
    output logic                    broken_o
);

  `include "cache_terms.svh"

  (* probe = "u_sequencer.failed_q" *) logic failed;
  (* probe = "u_sequencer.way_o" *) logic [WAY_BITS-1:0] chosen_way;
  (* probe = "u_sequencer.word_o" *) logic [WORD_BITS-1:0] installed;
  (* probe = "u_cache.drain_ways" *) logic [WAYS-1:0] drain_ways;
  (* probe = "u_cache.drain_address" *) logic [ADDRESS_BITS-1:0] drain_address;
  (* probe = "u_reader.busy_o" *) logic reader_busy;
  (* probe = "u_reader.failed_o" *) logic reader_failed;
  (* probe = "u_reader.beat_q" *) logic [WORD_BITS-1:0] reader_beat;
  (* probe = "u_buffer.u_real.contents" *) logic [WORDS*WORD_WIDTH-1:0] buffer;
  (* probe = "u_buffer.stored" *) logic [WORD_WIDTH-1:0] buffered_word;
  (* probe = "u_buffer.collided_q" *) logic buffer_collided;
  (* probe = "u_writer.busy_o" *) logic writer_busy;
  (* probe = "u_writer.failed_o" *) logic writer_failed;
  (* probe = "u_writer.beat_q" *) logic [WORD_BITS-1:0] writer_beat;
  (* probe = "u_writer.is_line_q" *) logic is_line;
  (* probe = "u_memory.reading_q" *) logic memory_reading;
  (* probe = "u_memory.read_word_q" *) logic [INDEX_BITS-1:0] memory_read_word;
  (* probe = "u_memory.last_word_q" *) logic [INDEX_BITS-1:0] memory_last_word;
  (* probe = "u_memory.has_address_q" *) logic memory_has_address;
  (* probe = "u_memory.has_data_q" *) logic memory_has_data;
  (* probe = "u_memory.write_word_q" *) logic [INDEX_BITS-1:0] memory_write_word;
  (* probe = "u_memory.write_beat_q" *) logic [INDEX_BITS-1:0] memory_write_beat;
  (* probe = "u_memory.touched_q" *) logic memory_touched;
  (* probe = "u_memory.written_q" *) logic memory_written;

  logic [WAYS-1:0] watched_ways;
  logic watched_is_dirty, is_choosing, is_replaying, sequencer_ok;

  sequencer_lemmas #(SETS, WAYS, LINE_BYTES, TAG_BITS, WRITE_THROUGH, WRITE_ALLOCATE, 1'b0) u_sequencer_lemmas (
      .watched_i(watched),
      .watched_ways_o(watched_ways),
      .watched_is_dirty_o(watched_is_dirty),
      .is_choosing_o(is_choosing),
      .is_replaying_o(is_replaying),
      .ok_o(sequencer_ok)
  );

  // The harness's notes of the requests are of the response and of the lookup stage.
  logic same_line, same_word, will_write, will_drop, expected, unsaved, requests_ok;
  logic [5:0] request;

  assign same_line = is_same_line(asked_address, watched);
  assign same_word = same_line && word_of(asked_address) == word_of(watched);
  assign will_write = asked.op == dc_pkg::OP_WRITE && same_word && asked_strobes[DATA_BIT/8];
  assign will_drop = asked.op == dc_pkg::OP_INVALIDATE_ALL || (asked.op == dc_pkg::OP_INVALIDATE && same_line);
  assign request = {
    asked.op == dc_pkg::OP_WRITE,
    asked.op == dc_pkg::OP_READ && same_word,
    will_write,
    asked.op == dc_pkg::OP_WRITE_BACK_ALL || (asked.op == dc_pkg::OP_WRITE_BACK && same_line),
    will_drop,
    asked_data[DATA_BIT]
  };
  assign requests_ok = waiting_q == 2'(rsp_valid) + 2'(has_request) &&
      (!has_request || (newest_q == request && (rsp_valid || oldest_q == request))) &&
      (!rsp_valid || (state == RUN && !is_replaying && $countones({reads, writes, cleans, drops}) <= 1)) &&
      !(succeeded && reads && data_collided);

  // As they will be when the waiting response has been taken.
  assign expected = succeeded && writes ? value : succeeded && drops && unsaved_q ? stored : expected_q;
  assign unsaved = succeeded && writes ? WRITE_THROUGH == 0 : unsaved_q && !(succeeded && (cleans || drops));

  // The watched bit of some words: where the watched line is, being written back, installed and buffered.
  logic cached_bit, drained_bit, installed_bit, buffered_bit, next_buffered_bit;

  always_comb begin
    {cached_bit, drained_bit, installed_bit, buffered_bit, next_buffered_bit} = '0;
    for (int place = 0; place < WAYS * SETS * WORDS; place++) begin
      if (set_of(watched) == place / WORDS % SETS && word_of(watched) == place % WORDS) begin
        if (watched_ways[place/(SETS*WORDS)]) cached_bit = data_rows[place*WORD_WIDTH+DATA_BIT];
        if (chosen_way == place / (SETS * WORDS)) installed_bit = data_rows[place*WORD_WIDTH+DATA_BIT];
      end
      if (drain_ways[place/(SETS*WORDS)] && served_set == place / WORDS % SETS &&
          writer_beat == place % WORDS) begin
        drained_bit = data_rows[place*WORD_WIDTH+DATA_BIT];
      end
    end
    for (int word = 0; word < WORDS; word++) begin
      if (word_of(watched) == word) buffered_bit = buffer[word*WORD_WIDTH+DATA_BIT];
      if (installed == word) next_buffered_bit = buffer[word*WORD_WIDTH+DATA_BIT];
    end
  end

  // has_landed: memory has the request's own write, and the response is yet to come.
  logic has_landed, is_overwritten, reader_ok, writer_ok, data_ok;
  logic [INDEX_BITS-1:0] first_word;

  assign first_word = asked_address >> LINE_SHIFT << $clog2(WORDS);
  assign has_landed = has_request && will_write && ((state == WRITE_WORD && !writer_busy && !writer_failed) ||
      (WRITE_THROUGH && (state == INSTALL || is_replaying)) || (state == RESPOND && !failed));
  assign is_overwritten = state == INSTALL && served_set == set_of(watched) &&
      |(watched_ways & WAYS'(1) << chosen_way);

  always_comb begin
    reader_ok = memory_reading == (reader_busy && !arvalid) && (!arvalid || (reader_busy && reader_beat == '0));
    if (reader_busy) reader_ok &= is_choosing && reader_beat < WORDS;
    if (memory_reading) begin
      reader_ok &= memory_read_word == (first_word | reader_beat) && memory_last_word == (first_word | WORDS - 1);
    end
    if (is_choosing && (state == WRITE_WORD || state == INSTALL)) reader_ok &= !reader_busy && !reader_failed;
    if (state == INSTALL) begin
      reader_ok &= installed < WORDS && !buffer_collided && buffered_word[DATA_BIT] == next_buffered_bit;
    end
    if (is_choosing && same_line && !has_landed) begin
      if (!reader_failed && (!reader_busy || reader_beat > word_of(watched))) reader_ok &= buffered_bit == expected;
      if (state == INSTALL && installed > word_of(watched)) reader_ok &= installed_bit == expected;
    end

    if (writer_busy) begin
      writer_ok = state == (is_line ? WRITE_BACK : WRITE_WORD) && memory_has_address != awvalid &&
          memory_has_data != wvalid &&
          awaddr == (is_line ? drain_address : asked_address >> WORD_SHIFT << WORD_SHIFT) &&
          memory_touched == (is_line ? is_same_line(awaddr, watched) && (!wvalid || writer_beat > word_of(watched))
                                     : will_write && !wvalid);
      if (memory_has_address) writer_ok &= memory_write_word == awaddr >> WORD_SHIFT;
      if (memory_touched) writer_ok &= memory_written == (is_line ? expected : asked_data[DATA_BIT]);
      if (wvalid) writer_ok &= memory_write_beat == writer_beat && writer_beat < (is_line ? WORDS : 1);
      if (wvalid && is_line) writer_ok &= !data_collided && read_data[DATA_BIT] == drained_bit;
    end else begin
      writer_ok = {awvalid, wvalid, memory_has_address, memory_has_data, memory_touched, memory_write_beat} == '0;
      if (state == WRITE_BACK && !writer_failed && is_same_line(drain_address, watched)) begin
        writer_ok &= stored == expected;
      end
    end

    data_ok = !has_landed || stored == asked_data[DATA_BIT];
    if (!has_landed) begin
      if (watched_ways != '0 && !is_overwritten) data_ok &= cached_bit == expected;
      if (!unsaved || !(watched_is_dirty || (has_request && will_drop && state != RUN))) begin
        data_ok &= stored == expected;
      end
    end
  end

  assign broken_o = rst_ni && !(sequencer_ok && requests_ok && reader_ok && writer_ok && data_ok);

endmodule
