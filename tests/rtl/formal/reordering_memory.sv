// An AXI4 slave with several bursts in flight, which orders only what AXI does: the beats of one read,
// and the writes, as they have one ID. It remembers one bit of one word, and reads as anything elsewhere.
// It may stall any channel for any time, take data before its address, and fail any beat or write.
module reordering_memory #(
    parameter int ADDRESS_BITS = 4,
    parameter int WORD_BYTES = 4,
    parameter int WORDS = 1,
    parameter int READS = 2,
    parameter int WRITES = 2,
    parameter int DATA_BIT = 0,
    localparam int WORD_SHIFT = $clog2(WORD_BYTES),
    localparam int INDEX_BITS = ADDRESS_BITS - WORD_SHIFT
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic [  INDEX_BITS-1:0] watched_word_i,
    output logic                    stored_o,
    output logic [       READS-1:0] reading_o,       // For each ID
    output logic                    fails_word_o,    // This beat is of the watched word, and fails
    output logic [  INDEX_BITS-1:0] answered_word_o, // Where the write that bvalid answers began
    // The master uses an ID twice, has too much in flight, or sends a burst of the wrong length.
    output logic                    misused_o,

    input  logic                    awvalid,
    output logic                    awready,
    input  logic [ADDRESS_BITS-1:0] awaddr,
    input  logic [             7:0] awlen,
    input  logic                    wvalid,
    output logic                    wready,
    input  logic [8*WORD_BYTES-1:0] wdata,
    input  logic [  WORD_BYTES-1:0] wstrb,
    input  logic                    wlast,
    output logic                    bvalid,
    input  logic                    bready,
    output logic [             1:0] bresp,
    input  logic                    arvalid,
    output logic                    arready,
    input  logic [             2:0] arid,
    input  logic [ADDRESS_BITS-1:0] araddr,
    input  logic [             7:0] arlen,
    output logic                    rvalid,
    input  logic                    rready,
    output logic [             2:0] rid,
    output logic [8*WORD_BYTES-1:0] rdata,
    output logic [             1:0] rresp
);

  localparam int BEAT_BITS = dc_pkg::index_bits(WORDS);
  localparam int COUNT_BITS = $clog2(WRITES) + 1;

  // Errors take several bits, so that random runs get far.
  logic go_b, go_r, noise;
  logic [8*WORD_BYTES-1:0] any_data;
  logic [16+8*WORD_BYTES:0] choices;
  logic [3:0] any_bresp, any_rresp;
  logic [2:0] any_id;
  assign choices = $anyseq;
  assign {any_data, any_id, any_bresp, any_rresp, awready, wready, arready, go_b, go_r, noise} = choices;
  assign bresp = {&any_bresp[3:1], any_bresp[0]};
  assign rresp = {&any_rresp[3:1], any_rresp[0]};
  assign rid = any_id & 3'((1 << $clog2(READS)) - 1);

  function automatic logic covers(input logic [INDEX_BITS-1:0] watched, first, input logic [BEAT_BITS-1:0] length);
    covers = INDEX_BITS'(watched - first) <= length;
  endfunction

  // Writes take the places of a ring in turn. The counts have one more bit than a place's number.
  logic [COUNT_BITS-1:0] addressed_q, filled_q, answered_q;
  logic [BEAT_BITS-1:0] write_beat_q;
  logic [WRITES*INDEX_BITS-1:0] write_words_q;
  logic [WRITES*BEAT_BITS-1:0] lengths_q, last_beats_q;
  logic [WRITES*WORDS-1:0] strobes_q, bits_q;
  logic [WRITES-1:0] is_oldest, is_open, is_covering, is_wrong_length, is_stored, values;
  logic is_being_written;

  for (genvar place = 0; place < WRITES; place++) begin : g_write
    logic [INDEX_BITS-1:0] first;
    logic [BEAT_BITS-1:0] length, beat;
    logic [COUNT_BITS-1:0] age;
    assign first = write_words_q[place*INDEX_BITS+:INDEX_BITS];
    assign length = lengths_q[place*BEAT_BITS+:BEAT_BITS];
    assign beat = watched_word_i - first;
    assign age = COUNT_BITS'(place - answered_q) & COUNT_BITS'(WRITES - 1);
    assign is_oldest[place] = age == '0;
    assign is_open[place] = age < COUNT_BITS'(addressed_q - answered_q);
    assign is_covering[place] = covers(watched_word_i, first, length);
    assign is_wrong_length[place] = length != last_beats_q[place*BEAT_BITS+:BEAT_BITS];
    assign is_stored[place] = strobes_q[place*WORDS+:WORDS] >> beat;
    assign values[place] = bits_q[place*WORDS+:WORDS] >> beat;

    always_ff @(posedge clk_i) begin
      if (awvalid && awready && (addressed_q & (WRITES - 1)) == place) begin
        write_words_q[place*INDEX_BITS+:INDEX_BITS] <= awaddr >> WORD_SHIFT;
        lengths_q[place*BEAT_BITS+:BEAT_BITS] <= awlen;
      end
      if (wvalid && wready && (filled_q & (WRITES - 1)) == place) begin
        last_beats_q[place*BEAT_BITS+:BEAT_BITS] <= write_beat_q;
        for (int word = 0; word < WORDS; word++) begin
          if (write_beat_q == word) begin
            {strobes_q[place*WORDS+word], bits_q[place*WORDS+word]} <= {wstrb[DATA_BIT/8], wdata[DATA_BIT]};
          end
        end
      end
    end
  end

  assign bvalid = go_b && answered_q != addressed_q && answered_q != filled_q;
  assign answered_word_o = write_words_q >> (answered_q & COUNT_BITS'(WRITES - 1)) * INDEX_BITS;
  assign is_being_written =
      |(is_open & is_covering) || (awvalid && covers(watched_word_i, awaddr >> WORD_SHIFT, awlen));

  always_ff @(posedge clk_i) begin
    if (awvalid && awready) addressed_q <= addressed_q + 1'b1;
    if (wvalid && wready) write_beat_q <= wlast ? '0 : write_beat_q + 1'b1;
    if (wvalid && wready && wlast) filled_q <= filled_q + 1'b1;
    if (bvalid && bready) answered_q <= answered_q + 1'b1;
    if (rst_ni && bvalid && bready && |(is_oldest & is_covering)) begin
      if (bresp[1]) stored_o <= noise;
      else if (|(is_oldest & is_stored)) stored_o <= |(is_oldest & values);
    end
    if (!rst_ni) {addressed_q, filled_q, answered_q, write_beat_q} <= '0;
  end

  // raced_q: a write of the watched word has been in flight during this read, so it may give anything.
  logic [READS*INDEX_BITS-1:0] read_words_q;
  logic [READS*BEAT_BITS-1:0] read_beats_q;
  logic [READS-1:0] raced_q, is_asked, is_sent, is_at_word;

  for (genvar id = 0; id < READS; id++) begin : g_read
    logic [BEAT_BITS-1:0] beat;
    assign beat = read_beats_q[id*BEAT_BITS+:BEAT_BITS];
    assign is_asked[id] = arvalid && arid == id;
    assign is_sent[id] = go_r && reading_o[id] && rid == id;
    assign is_at_word[id] = INDEX_BITS'(read_words_q[id*INDEX_BITS+:INDEX_BITS] + beat) == watched_word_i;

    always_ff @(posedge clk_i) begin
      raced_q[id] <= is_being_written || (raced_q[id] && reading_o[id]);
      if (is_sent[id] && rready) begin
        read_beats_q[id*BEAT_BITS+:BEAT_BITS] <= beat + 1'b1;
        reading_o[id] <= beat != WORDS - 1;
      end
      if (is_asked[id] && arready) begin
        read_words_q[id*INDEX_BITS+:INDEX_BITS] <= araddr >> WORD_SHIFT;
        read_beats_q[id*BEAT_BITS+:BEAT_BITS] <= '0;
        reading_o[id] <= 1'b1;
      end
      if (!rst_ni) reading_o[id] <= 1'b0;
    end
  end

  assign rvalid = |is_sent;
  assign fails_word_o = |(is_sent & is_at_word) && rresp[1];

  always_comb begin
    rdata = any_data;
    if (|(is_sent & is_at_word & ~raced_q) && !is_being_written && !rresp[1]) rdata[DATA_BIT] = stored_o;
  end

  assign misused_o = (arvalid && (arid >= READS || |(is_asked & reading_o) || arlen != WORDS - 1)) ||
      (awvalid && (awlen >= WORDS || COUNT_BITS'(addressed_q - answered_q) == WRITES)) ||
      (wvalid && (COUNT_BITS'(filled_q - answered_q) == WRITES || (!wlast && write_beat_q == WORDS - 1))) ||
      (bvalid && |(is_oldest & is_wrong_length));

endmodule
