// The inner signals that overlap_lemmas speaks of. prove joins each to the signal that it names.

// The marks of bad words
(* probe = "u_bad_words.u_ram.u_real.contents" *) logic [WAYS*SETS*WORDS-1:0] bad_rows;
(* probe = "u_bad_words.u_ram.stored" *) logic read_bad;
(* probe = "u_bad_words.u_ram.collided_q" *) logic bad_collided;

// The queue of jobs and their runner
(* probe = "u_jobs.written_q" *) logic [$clog2(QUEUE_DEPTH):0] jobs_written;
(* probe = "u_jobs.read_q" *) logic [$clog2(QUEUE_DEPTH):0] jobs_read;
(* probe = "u_jobs.valid_o" *) logic jobs_valid;
(* probe = "u_jobs.head_o" *) logic [JOB_WIDTH-1:0] jobs_head;
(* probe = "u_jobs.u_rows.forward_q" *) logic jobs_forwarded;
(* probe = "u_jobs.u_rows.u_ram.collided_q" *) logic jobs_collided;
(* probe = "u_jobs.u_rows.u_ram.u_real.contents" *) logic [QUEUE_DEPTH*JOB_WIDTH-1:0] jobs_rows;
logic [(QUEUE_DEPTH+1)*JOB_WIDTH-1:0] jobs;
logic [QUEUE_DEPTH:0] has_jobs;
logic jobs_counted;

queue_view #(.DEPTH(QUEUE_DEPTH), .BITS(JOB_WIDTH)) u_jobs (
    .written_i(jobs_written), .read_i(jobs_read), .valid_i(jobs_valid), .head_i(jobs_head), .rows_i(jobs_rows),
    .noisy_i(jobs_collided && !jobs_forwarded), .items_o(jobs), .present_o(has_jobs), .ok_o(jobs_counted)
);

(* probe = "u_runner.installed_line_q" *) logic [WAY_BITS+SET_BITS-1:0] installed_line;
(* probe = "u_runner.copied_q" *) logic [WORD_BITS-1:0] copied;
(* probe = "u_runner.started_q" *) logic started;
(* probe = "u_runner.copying_q" *) logic copying;
(* probe = "u_runner.copied_last_q" *) logic copied_last;
(* probe = "u_runner.lost_q" *) logic lost;
(* probe = "u_runner.checks_q" *) logic checks;
(* probe = "u_runner.install_o" *) logic starts_install;
(* probe = "u_runner.job_done_o" *) logic job_done;

// The refills
(* probe = "u_refills.next_q" *) logic [2:0] next_id;
(* probe = "u_refills.oldest_q" *) logic [2:0] oldest_id;
(* probe = "u_refills.used_q" *) logic [MSHRS-1:0] used_ids;
(* probe = "u_refills.arrived_q" *) logic [MSHRS*ARRIVED_BITS-1:0] arrived;
(* probe = "u_refills.read_q" *) logic [ARRIVED_BITS-1:0] words_read;
(* probe = "u_refills.installed_o" *) logic [ARRIVED_BITS-1:0] installed;
(* probe = "u_refills.installing_o" *) logic installing;
(* probe = "u_refills.word_valid_o" *) logic word_valid;
(* probe = "u_refills.u_buffers.u_real.contents" *) logic [MSHRS*WORDS*(WORD_WIDTH+1)-1:0] buffers;
(* probe = "u_refills.u_buffers.stored" *) logic [WORD_WIDTH:0] buffered_word;
(* probe = "u_refills.u_buffers.collided_q" *) logic buffers_collided;

// The write buffer
(* probe = "u_writes.reserved_q" *) logic [COUNT_BITS-1:0] reserved;
(* probe = "u_writes.begun_q" *) logic [COUNT_BITS-1:0] begun;
(* probe = "u_writes.addressed_q" *) logic [COUNT_BITS-1:0] addressed;
(* probe = "u_writes.answered_q" *) logic [COUNT_BITS-1:0] answered;
(* probe = "u_writes.slots_q" *) logic [WRITE_SLOTS*SLOT_BITS-1:0] slot_ring;
(* probe = "u_writes.used_q" *) logic [WRITE_SLOTS-1:0] used_slots;
(* probe = "u_writes.in_burst_q" *) logic in_burst;
(* probe = "u_writes.u_beats.written_q" *) logic [$clog2(BEATS):0] beats_written;
(* probe = "u_writes.u_beats.read_q" *) logic [$clog2(BEATS):0] beats_read;
(* probe = "u_writes.u_beats.valid_o" *) logic beats_valid;
(* probe = "u_writes.u_beats.head_o" *) logic [BEAT_WIDTH-1:0] beats_head;
(* probe = "u_writes.u_beats.u_rows.forward_q" *) logic beats_forwarded;
(* probe = "u_writes.u_beats.u_rows.u_ram.collided_q" *) logic beats_collided;
(* probe = "u_writes.u_beats.u_rows.u_ram.u_real.contents" *) logic [BEATS*BEAT_WIDTH-1:0] beats_rows;
logic [(BEATS+1)*BEAT_WIDTH-1:0] beats;
logic [BEATS:0] has_beats;
logic beats_counted;

queue_view #(.DEPTH(BEATS), .BITS(BEAT_WIDTH)) u_beats (
    .written_i(beats_written), .read_i(beats_read), .valid_i(beats_valid), .head_i(beats_head), .rows_i(beats_rows),
    .noisy_i(beats_collided && !beats_forwarded), .items_o(beats), .present_o(has_beats), .ok_o(beats_counted)
);

// The memory
(* probe = "u_memory.addressed_q" *) logic [COUNT_BITS-1:0] memory_addressed;
(* probe = "u_memory.filled_q" *) logic [COUNT_BITS-1:0] memory_filled;
(* probe = "u_memory.answered_q" *) logic [COUNT_BITS-1:0] memory_answered;
(* probe = "u_memory.write_beat_q" *) logic [WORD_BITS-1:0] memory_write_beat;
(* probe = "u_memory.write_words_q" *) logic [WRITE_SLOTS*INDEX_BITS-1:0] memory_write_words;
(* probe = "u_memory.lengths_q" *) logic [WRITE_SLOTS*WORD_BITS-1:0] memory_lengths;
(* probe = "u_memory.last_beats_q" *) logic [WRITE_SLOTS*WORD_BITS-1:0] memory_last_beats;
(* probe = "u_memory.strobes_q" *) logic [BEATS-1:0] memory_strobes;
(* probe = "u_memory.bits_q" *) logic [BEATS-1:0] memory_bits;
(* probe = "u_memory.read_words_q" *) logic [MSHRS*INDEX_BITS-1:0] memory_read_words;
(* probe = "u_memory.read_beats_q" *) logic [MSHRS*WORD_BITS-1:0] memory_read_beats;
(* probe = "u_memory.raced_q" *) logic [MSHRS-1:0] memory_raced;
