// Does the oldest job on the data array, and answers its request. Beside that it copies a refill into the
// array, a word at a time as they arrive. A job on that line waits only for its own word.
module dc_job_runner #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8,
    localparam int SET_BITS = dc_pkg::index_bits(SETS),
    localparam int WAY_BITS = dc_pkg::index_bits(WAYS),
    localparam int WORD_BITS = dc_pkg::index_bits(WORDS),
    localparam int PLACE_BITS = WAY_BITS + SET_BITS + WORD_BITS
) (
    input  logic                       clk_i,
    input  logic                       rst_ni,

    input  logic                       job_valid_i,
    input  dc_pkg::job_t               job_i,
    input  logic [     PLACE_BITS-1:0] job_place_i,
    input  logic [   8*WORD_BYTES-1:0] job_data_i,
    input  logic [     WORD_BYTES-1:0] job_strobes_i,
    output logic                       job_done_o,

    output dc_pkg::response_t          rsp_o,               // Its data is data_i
    output logic [       WAY_BITS-1:0] rsp_way_o,
    input  logic                       rsp_ready_i,

    // The data array. A word's place is {way, set, word}.
    output logic                       data_read_o,
    output logic [     PLACE_BITS-1:0] data_read_place_o,
    input  logic [   8*WORD_BYTES-1:0] data_i,
    output logic [     WORD_BYTES-1:0] data_write_o,
    output logic [     PLACE_BITS-1:0] data_write_place_o,
    output logic [   8*WORD_BYTES-1:0] data_o,
    // Beside it, a bit for each word that memory failed to give. It takes the same places.
    output logic                       bad_read_o,
    input  logic                       bad_i,
    output logic                       bad_write_o,
    output logic                       bad_o,

    // dc_refills and dc_write_buffer describe these.
    output logic                       install_o,
    input  logic                       installing_i,
    input  logic [$clog2(WORDS+1)-1:0] installed_i,
    input  logic                       word_valid_i,
    input  logic [   8*WORD_BYTES-1:0] word_i,
    input  logic                       word_failed_i,
    output logic                       beat_o,
    output logic [   8*WORD_BYTES-1:0] beat_data_o,
    output logic [     WORD_BYTES-1:0] beat_strobes_o,
    output logic                       beat_last_o,
    input  logic                       drained_i,
    input  logic                       write_lost_i
);

  logic [WAY_BITS+SET_BITS-1:0] line, installed_line_q;
  logic [WORD_BITS-1:0] word, installed_word, copied_q;
  // started_q: the job's refill is being installed, or has been. copying_q: data_i is a victim's word.
  logic started_q, copying_q, copied_last_q, lost_q, error_q, checks_q, valid_q, hit_q;
  logic is_free, awaits_word, is_held_up, answers, copies, stores, is_whole_word;

  assign {line, word} = job_place_i;
  // Apart, since inside a concatenation Yosys 0.23 gives this the width from before its casts.
  assign installed_word = WORD_BITS'(installed_i) & WORD_BITS'(WORDS - 1);
  assign is_whole_word = &job_strobes_i;

  assign install_o = job_valid_i && job_i.fills && !started_q && !installing_i;
  assign awaits_word = (job_i.fills && !started_q) ||
      (installing_i && line == installed_line_q && ($clog2(WORDS + 1))'(word) >= installed_i);

  // The array's output register holds a waiting response, so nothing may start behind it.
  assign is_free = job_valid_i && (!valid_q || rsp_ready_i);
  assign is_held_up = ((job_i.reads || job_i.stores) && awaits_word) || (job_i.stores && word_valid_i) ||
      ((job_i.sends || job_i.drains) && copying_q) || (job_i.drains && !drained_i);
  assign answers = is_free && !job_i.evicts && !is_held_up;
  assign copies = is_free && job_i.evicts && !installing_i;
  assign stores = answers && job_i.stores;
  assign job_done_o = answers || (copies && copied_q == WORD_BITS'(WORDS - 1));

  assign data_read_o = copies || (answers && job_i.reads);
  assign data_read_place_o = {line, job_i.evicts ? copied_q : word};
  assign data_write_o = word_valid_i ? {WORD_BYTES{1'b1}} : stores ? job_strobes_i : '0;
  assign data_write_place_o = word_valid_i ? {installed_line_q, installed_word} : job_place_i;
  assign data_o = word_valid_i ? word_i : job_data_i;

  // A store of a whole word makes it good. A store of part of a bad word fails, unless memory gets it too.
  assign bad_write_o = word_valid_i || (stores && is_whole_word);
  assign bad_o = word_valid_i && word_failed_i;
  assign bad_read_o = data_read_o || (stores && !is_whole_word);

  assign beat_o = copying_q || (answers && job_i.sends);
  assign beat_data_o = copying_q ? data_i : job_data_i;
  assign beat_strobes_o = copying_q ? {WORD_BYTES{!bad_i}} : job_strobes_i;
  assign beat_last_o = !copying_q || copied_last_q;

  assign rsp_o.valid = valid_q;
  assign rsp_o.hit = hit_q;
  assign rsp_o.error = error_q || (checks_q && bad_i);

  always_ff @(posedge clk_i) begin
    if (!installing_i) installed_line_q <= line;
    started_q <= (started_q || install_o) && !job_done_o;
    copying_q <= copies;
    copied_last_q <= copied_q == WORD_BITS'(WORDS - 1);
    if (copies) copied_q <= WORDS > 1 ? copied_q + 1'b1 : '0;
    lost_q <= write_lost_i || (lost_q && !(answers && job_i.drains));
    if (!valid_q || rsp_ready_i) begin
      valid_q <= answers;
      hit_q <= job_i.hit;
      rsp_way_o <= line[SET_BITS+:WAY_BITS];
      error_q <= job_i.error || (job_i.drains && lost_q);
      checks_q <= job_i.reads || (job_i.stores && !job_i.sends && !is_whole_word);
    end
    if (!rst_ni) {started_q, copying_q, copied_q, lost_q, valid_q} <= '0;
  end

endmodule
