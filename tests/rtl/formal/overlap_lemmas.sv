// What holds in every state of the overlapping cache. With these, overlap_proof's properties follow from
// one cycle to the next. They are proved along with the properties, so a wrong one cannot hide a fault.
//
// The arrays lag behind the tags by the jobs in the queue. So three registers say where the watched line
// is as the runner sees it, and a walk along the queue checks that each job fits, and ends at the tags.
module overlap_lemmas #(
    parameter int SETS = 1,
    parameter int WAYS = 2,
    parameter int LINE_BYTES = 4,
    parameter int TAG_BITS = 2,
    parameter int MSHRS = 2,
    parameter int QUEUE_DEPTH = 2,
    parameter int WRITE_SLOTS = 2,
    parameter int WRITE_THROUGH = 0,
    parameter int WRITE_ALLOCATE = 1,
    parameter int DATA_BIT = 0,
    localparam int ADDRESS_BITS = TAG_BITS + $clog2(SETS * LINE_BYTES),
    localparam int REQUESTS = QUEUE_DEPTH + 3
) (
    // The inputs are overlap_proof's signals of these names.
    input  logic                                 clk_i, rst_ni,
    input  logic [             ADDRESS_BITS-1:0] watched, araddr,
    input  logic [REQUESTS*(ADDRESS_BITS+8)-1:0] requests,
    input  logic [       $clog2(REQUESTS+1)-1:0] waiting,
    input  logic [                    MSHRS-1:0] reading,
    input  logic [                          2:0] arid,
    input  logic                                 arvalid, rsp_valid, write_lost, stored, answers_read,
    input  logic                                 expected, known, unsaved, excused, refused,
    output logic                                 broken_o
);

  `include "cache_terms.svh"

  localparam int ARRIVED_BITS = $clog2(WORDS + 1);
  localparam int COUNT_BITS = $clog2(WRITE_SLOTS) + 1;
  localparam int SLOT_BITS = ADDRESS_BITS + 4;
  localparam int BEATS = WRITE_SLOTS * WORDS;
  localparam int BEAT_WIDTH = 9 * WORD_BYTES + 1;
  localparam int JOB_WIDTH = dc_pkg::JOB_BITS + WAY_BITS + SET_BITS + WORD_BITS + 9 * WORD_BYTES;
  // Wide enough that no count of a walk wraps.
  localparam int TALLY_BITS = $clog2(2 * WRITE_SLOTS + BEATS + REQUESTS + 2);

  `include "overlap_request.svh"
  `include "overlap_probes.svh"

  logic [SET_BITS-1:0] watched_set;
  logic [WORD_BITS-1:0] watched_word;
  assign watched_set = set_of(watched);
  assign watched_word = word_of(watched);

  logic [WAYS-1:0] match, watched_ways, watched_set_ways;
  logic [WAY_BITS-1:0] match_way;
  logic watched_is_dirty, is_replaying, sequencer_ok;

  sequencer_lemmas #(SETS, WAYS, LINE_BYTES, TAG_BITS, WRITE_THROUGH, WRITE_ALLOCATE, 1'b1) u_sequencer_lemmas (
      .watched_i(watched),
      .watched_ways_o(watched_ways),
      .watched_set_ways_o(watched_set_ways),
      .watched_is_dirty_o(watched_is_dirty),
      .match_o(match),
      .is_replaying_o(is_replaying),
      .ok_o(sequencer_ok)
  );
  dc_onehot_index #(.ITEMS(WAYS)) u_match_way (.onehot_i(match), .index_o(match_way));

  // The writes, by their age from the oldest that is unanswered. Their beats are in the memory, then in the
  // buffer, then in the array's output register. The walk finds what memory will hold after them all.

  logic [COUNT_BITS-1:0] reserved_count, begun_count, addressed_count, filled_count, age;
  logic [WRITE_SLOTS*SLOT_BITS-1:0] slots, later_slots;
  logic [TALLY_BITS-1:0] write_count;
  logic [ADDRESS_BITS-1:0] write_address;
  logic [WORD_BITS-1:0] beat;
  logic [BEAT_WIDTH-1:0] item;
  logic [2:0] unused_prot;
  logic is_line, will_store, line_in_flight, word_in_flight, writes_ok;

  assign reserved_count = reserved - answered;
  assign begun_count = begun - answered;
  assign addressed_count = addressed - answered;
  assign filled_count = memory_filled - answered;

  always_comb begin
    writes_ok = beats_counted && memory_addressed == addressed && memory_answered == answered &&
        addressed_count <= begun_count && begun_count <= reserved_count && reserved_count <= WRITE_SLOTS &&
        filled_count <= begun_count && memory_write_beat < WORDS && refused == (lost || write_lost);
    will_store = stored;
    {slots, line_in_flight, word_in_flight, is_line, unused_prot, write_address, age} = '0;
    for (int older = 0; older < WRITE_SLOTS; older++) begin
      for (int place = 0; place < WRITE_SLOTS; place++) begin
        age = COUNT_BITS'(place - answered) & (WRITE_SLOTS - 1);
        if (age == older) begin
          slots[older*SLOT_BITS+:SLOT_BITS] = slot_ring[place*SLOT_BITS+:SLOT_BITS];
          {is_line, unused_prot, write_address} = slot_ring[place*SLOT_BITS+:SLOT_BITS];
          writes_ok &= used_slots[place] == (older < reserved_count);
          if (used_slots[place]) begin
            writes_ok &= write_address[WORD_SHIFT-1:0] == '0 && (!is_line || word_of(write_address) == '0);
          end
          if (older < addressed_count) begin
            writes_ok &= memory_write_words[place*INDEX_BITS+:INDEX_BITS] == write_address >> WORD_SHIFT &&
                memory_lengths[place*WORD_BITS+:WORD_BITS] == (is_line ? WORDS - 1 : 0);
          end
          if (older < filled_count) begin
            writes_ok &= memory_last_beats[place*WORD_BITS+:WORD_BITS] == (is_line ? WORDS - 1 : 0);
          end
          if (older == filled_count && memory_write_beat != '0) writes_ok &= is_line;
          if (is_same_line(write_address, watched) &&
              (older < begun_count || (older == begun_count && copying && !in_burst))) begin
            line_in_flight = 1'b1;
            word_in_flight |= is_line || word_of(write_address) == watched_word;
          end
          for (int word = 0; word < WORDS; word++) begin
            if ((older < filled_count || (older == filled_count && word < memory_write_beat)) &&
                (is_line ? word == watched_word : word == 0 && word_of(write_address) == watched_word) &&
                is_same_line(write_address, watched) && memory_strobes[place*WORDS+word]) begin
              will_store = memory_bits[place*WORDS+word];
            end
          end
        end
      end
    end

    later_slots = slots;
    for (int older = 0; older < WRITE_SLOTS; older++) if (older < filled_count) later_slots >>= SLOT_BITS;
    {write_count, beat} = {TALLY_BITS'(filled_count), memory_write_beat};
    for (int step = 0; step <= BEATS + 1; step++) begin
      {is_line, unused_prot, write_address} = later_slots[SLOT_BITS-1:0];
      if (step <= BEATS) begin
        item = beats >> step * BEAT_WIDTH;
      end else begin
        item = {copied_last, {WORD_BYTES{!read_bad}}, read_data};
        writes_ok &= in_burst == (beat != '0) && begun_count == write_count + in_burst && (!copying || is_line);
      end
      if (1'({copying, has_beats} >> step)) begin
        writes_ok &= item[BEAT_WIDTH-1] == (!is_line || beat == WORDS - 1);
        if (is_same_line(write_address, watched) && (word_of(write_address) | beat) == watched_word &&
            item[WORD_WIDTH+DATA_BIT/8]) begin
          will_store = item[DATA_BIT];
        end
        if (item[BEAT_WIDTH-1]) begin
          {write_count, beat, later_slots} = {write_count + 1'b1, WORD_BITS'(0), later_slots >> SLOT_BITS};
        end
        else beat += 1'b1;
      end
    end
    writes_ok &= beat == copied;
  end

  // The refills. One is fresh if it is of the watched line and gives the bit that memory has, or an error.

  logic [MSHRS-1:0] fresh_by_age;
  logic [ARRIVED_BITS-1:0] words;
  logic [WORD_WIDTH:0] buffered;
  logic [3:0] refill_count;
  logic is_asking, is_fresh, refills_ok;

  always_comb begin
    {fresh_by_age, refill_count, buffered} = '0;
    for (int id = 0; id < MSHRS; id++) refill_count += used_ids[id];
    refills_ok = oldest_id < MSHRS && (!word_valid || (installing && !buffers_collided));
    if (arvalid) refills_ok &= arid < MSHRS && araddr[LINE_SHIFT-1:0] == '0;
    if (installing) refills_ok &= installed < WORDS && words_read == installed + word_valid;
    for (int id = 0; id < MSHRS; id++) begin
      words = arrived[id*ARRIVED_BITS+:ARRIVED_BITS];
      is_asking = arvalid && arid == id;
      if (!used_ids[id]) refills_ok &= !is_asking && !reading[id];
      else if (is_asking) refills_ok &= words == '0 && !reading[id];
      else if (reading[id]) refills_ok &= words < WORDS && words == memory_read_beats[id*WORD_BITS+:WORD_BITS];
      else refills_ok &= words == WORDS;
      if (installing && oldest_id == id) refills_ok &= words_read <= words;

      is_fresh = is_asking ? is_same_line(araddr, watched) :
          memory_read_words[id*INDEX_BITS+:INDEX_BITS] == watched >> LINE_SHIFT << $clog2(WORDS) &&
              !memory_raced[id];
      for (int word = 0; word < WORDS; word++) begin
        buffered = buffers[(id*WORDS+word)*(WORD_WIDTH+1)+:WORD_WIDTH+1];
        if (word == watched_word && word < words) begin
          is_fresh = buffered[WORD_WIDTH] ? excused : buffered[DATA_BIT] == stored;
        end
        if (word_valid && oldest_id == id && installed == word) begin
          refills_ok &= {buffered_word[WORD_WIDTH], buffered_word[DATA_BIT]} ==
              {buffered[WORD_WIDTH], buffered[DATA_BIT]};
        end
      end
      for (int older = 0; older < MSHRS; older++) begin
        if (oldest_id == (id + MSHRS - older) % MSHRS) begin
          fresh_by_age[older] = is_fresh;
          refills_ok &= used_ids[id] == (older < refill_count);
          if (refill_count == older || (older == 0 && refill_count == MSHRS)) refills_ok &= next_id == id;
        end
      end
    end
  end

  // The jobs. holds: the array has the watched line, or is getting it, in the way home. dirty: memory may
  // lack the watched word. The last step is the sequencer's request, as far as it has changed the tags.

  logic holds_q, dirty_q, holds, dirty, holds_once_begun, holds_once_done, dirty_once_done;
  logic [WAY_BITS-1:0] home_q, home, home_once_begun, way;
  logic [SET_BITS-1:0] set;
  logic [WORD_BITS-1:0] word;
  logic [WORD_BYTES-1:0] strobes;
  logic [WORD_WIDTH-1:0] data;
  logic [REQUESTS*REQUEST_BITS-1:0] later_requests;
  logic [WRITE_SLOTS*SLOT_BITS-1:0] job_slots;
  logic [ADDRESS_BITS-1:0] slot_address;
  logic [MSHRS-1:0] later_fresh;
  logic [TALLY_BITS-1:0] request_tally, refill_tally, write_tally;
  dc_pkg::job_t job;
  request_t request;
  logic is_job, is_present, is_write, is_watched, is_at_home, takes_way, takes_refill, allocates;
  logic slot_is_line, line_is_written, evicts_watched, has_copied_word, jobs_ok;

  always_comb begin
    {holds, dirty, home, line_is_written} = {holds_q, dirty_q, home_q, line_in_flight};
    {holds_once_begun, home_once_begun, holds_once_done, dirty_once_done, has_copied_word} = '0;
    {later_requests, job_slots, later_fresh} = {requests, later_slots, fresh_by_age >> installing};
    {request_tally, refill_tally, write_tally} = {TALLY_BITS'(0), TALLY_BITS'(installing), write_count};
    jobs_ok = jobs_counted && (!dirty_q || holds_q) && (!holds_q || home_q < WAYS);

    for (int step = 0; step <= QUEUE_DEPTH + 1; step++) begin
      is_job = step <= QUEUE_DEPTH;
      is_present = {has_request, has_jobs} >> step;
      request = later_requests[REQUEST_BITS-1:0];
      {slot_is_line, slot_address} = {job_slots[SLOT_BITS-1], job_slots[ADDRESS_BITS-1:0]};
      is_write = request.op == dc_pkg::OP_WRITE;
      is_watched = is_same_line(request.address, watched);
      allocates = request.op == dc_pkg::OP_READ || (is_write && WRITE_ALLOCATE);
      if (is_job) begin
        {job, way, set, word, strobes, data} = jobs >> step * JOB_WIDTH;
        takes_way = allocates && !job.hit && !(step == 0 && started);
        takes_refill = job.fills && takes_way;
      end else begin
        {job, way, set, word} = {dc_pkg::JOB_BITS'(0), match_way, set_of(asked_address), word_of(asked_address)};
        {strobes, data} = {asked_strobes, asked_data};
        takes_way = is_replaying;
        takes_refill = missed && !(is_write && request.whole_line);
        jobs_ok &= !has_request ||
            {request.op, request.address, request.through, request.whole_line} ==
            {asked.op, asked_address, asked.through, asked.whole_line};
      end
      is_at_home = holds && way == home && set == watched_set;
      evicts_watched = is_present && job.evicts && is_same_line(slot_address, watched);
      if (step == 0) begin
        if (started) jobs_ok &= is_present && job.fills;
        if (copied != '0) jobs_ok &= is_present && job.evicts && !installing;
        has_copied_word = evicts_watched && copied > watched_word;
      end

      if (is_present && job.evicts) begin
        jobs_ok &= !job.fills && slot_is_line && set == set_of(slot_address) && way < WAYS;
        if (evicts_watched) {jobs_ok, dirty} = {jobs_ok && is_at_home, 1'b0};
      end else if (is_present) begin
        jobs_ok &= {request.whole_word, request.strobe, request.value} ==
            {&strobes, strobes[DATA_BIT/8], data[DATA_BIT]};
        if (is_job) begin
          jobs_ok &= job.reads == (request.op == dc_pkg::OP_READ) &&
              job.stores == (is_write && (WRITE_ALLOCATE || job.hit)) &&
              job.sends == (is_write && (WRITE_THROUGH || request.through || !job.stores)) &&
              job.drains == (request.op == dc_pkg::OP_WRITE_BACK || request.op == dc_pkg::OP_WRITE_BACK_ALL) &&
              job.fills == (allocates && !job.hit && !(is_write && request.whole_line)) &&
              job.error == (request.op > dc_pkg::OP_INVALIDATE_ALL) &&
              way < WAYS && set == set_of(request.address) && word == word_of(request.address);
        end
        if (job.sends) jobs_ok &= !slot_is_line && slot_address >> WORD_SHIFT == request.address >> WORD_SHIFT;
        if (takes_refill) begin
          if (is_watched) jobs_ok &= later_fresh[0] && !line_is_written;
          {refill_tally, later_fresh} = {refill_tally + 1'b1, later_fresh >> 1};
        end

        // A line gives up its place only when it is clean.
        if ((takes_way && (is_watched || is_at_home)) || (job.sends && !job.stores && is_watched)) begin
          jobs_ok &= !dirty;
          {holds, home} = {takes_way && is_watched, way};
        end else if (!takes_way && (job.reads || job.stores)) begin
          jobs_ok &= is_watched == is_at_home;
        end
        if (step == 0) {holds_once_begun, home_once_begun} = {holds, home};
        if (job.stores && !job.sends && is_watched && word == watched_word) dirty = 1'b1;
        if (job.drains && (is_watched || request.op == dc_pkg::OP_WRITE_BACK_ALL)) jobs_ok &= !dirty;
        if ((is_job || state != RUN) &&
            (request.op == dc_pkg::OP_INVALIDATE_ALL || (request.op == dc_pkg::OP_INVALIDATE && is_watched))) begin
          {holds, dirty} = '0;
        end
        {request_tally, later_requests} = {request_tally + 1'b1, later_requests >> REQUEST_BITS};
      end
      if (is_present && (job.evicts || job.sends)) begin
        line_is_written |= is_same_line(slot_address, watched);
        {write_tally, job_slots} = {write_tally + 1'b1, job_slots >> SLOT_BITS};
      end
      if (step == 0) {holds_once_done, dirty_once_done, home_once_begun} = {holds, dirty, home};
    end

    jobs_ok &= request_tally == waiting && refill_tally == refill_count && write_tally == reserved_count;
    jobs_ok &= watched_ways == (holds ? watched_set_ways & WAYS'(1) << home : '0) && (!dirty || watched_is_dirty);
    if (state == CLEAR || state == SETTLE) jobs_ok &= !holds;
  end

  always_ff @(posedge clk_i) begin
    if (starts_install) {holds_q, home_q} <= {holds_once_begun, home_once_begun};
    if (job_done) {holds_q, home_q, dirty_q} <= {holds_once_done, home_once_begun, dirty_once_done};
    if (!rst_ni) {holds_q, dirty_q} <= '0;
  end

  // The watched bit itself, in the array or on its way there, and in memory.

  logic cached_bit, is_bad, is_awaited, data_ok, runner_ok;

  always_comb begin
    {cached_bit, is_bad} = '0;
    for (int place = 0; place < WAYS * SETS * WORDS; place++) begin
      if (home_q == place / (SETS * WORDS) && watched_set == place / WORDS % SETS &&
          watched_word == place % WORDS) begin
        {cached_bit, is_bad} = {data_rows[place*WORD_WIDTH+DATA_BIT], bad_rows[place]};
      end
    end
    is_awaited = holds_q && installing && installed_line == {home_q, watched_set} && installed <= watched_word;
    data_ok = 1'b1;
    // After a promise of a whole line, an older refill may still be passing through the way.
    if (is_awaited) data_ok &= !dirty_q && ((fresh_by_age[0] && !word_in_flight) || (excused && !known));
    else if (holds_q) data_ok &= is_bad ? excused : !known || cached_bit == expected;
    if (known && (!dirty_q || is_bad || !unsaved || has_copied_word)) data_ok &= will_store == expected;
  end

  assign runner_ok =
      (!installing || (installed_line[SET_BITS+:WAY_BITS] < WAYS && installed_line[SET_BITS-1:0] < SETS)) &&
      !(copying && (data_collided || bad_collided || rsp_valid)) && !(rsp_valid && checks && bad_collided) &&
      !(rsp_valid && answers_read && data_collided);

  assign broken_o = rst_ni && !(sequencer_ok && writes_ok && refills_ok && jobs_ok && data_ok && runner_ok);

endmodule
