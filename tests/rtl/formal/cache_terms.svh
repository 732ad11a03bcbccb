// Names that the lemmas of both caches use. It needs SETS, WAYS, LINE_BYTES, TAG_BITS and ADDRESS_BITS.
localparam int WORD_BYTES = LINE_BYTES < 8 ? 4 : 8;
localparam int WORD_WIDTH = 8 * WORD_BYTES;
localparam int WORDS = LINE_BYTES / WORD_BYTES;
localparam int WORD_SHIFT = $clog2(WORD_BYTES);
localparam int LINE_SHIFT = $clog2(LINE_BYTES);
localparam int INDEX_BITS = ADDRESS_BITS - WORD_SHIFT;
localparam int SET_BITS = dc_pkg::index_bits(SETS);
localparam int WAY_BITS = dc_pkg::index_bits(WAYS);
localparam int WORD_BITS = dc_pkg::index_bits(WORDS);

// dc_sequencer's states
localparam logic [3:0] CLEAR = 0, SETTLE = 1, RUN = 2, CHOOSE = 3, SCAN = 4, GATHER = 5, DRAIN = 6;
localparam logic [3:0] WRITE_BACK = 7, REFILL = 8, WRITE_WORD = 9, INSTALL = 10, REPLAY = 11, RESPOND = 12;

(* probe = "u_sequencer.state_q" *) logic [3:0] state;
(* probe = "u_sequencer.valid_q" *) logic has_request;
(* probe = "u_sequencer.missed_q" *) logic missed;
(* probe = "u_sequencer.set_o" *) logic [SET_BITS-1:0] served_set;
(* probe = "u_cache.request_q" *) logic [5:0] asked_bits;
(* probe = "u_cache.address_q" *) logic [ADDRESS_BITS-1:0] asked_address;
(* probe = "u_cache.data_q" *) logic [WORD_WIDTH-1:0] asked_data;
(* probe = "u_cache.strobes_q" *) logic [WORD_BYTES-1:0] asked_strobes;
(* probe = "u_data.u_ram.u_real.contents" *) logic [WAYS*SETS*WORDS*WORD_WIDTH-1:0] data_rows;
(* probe = "u_data.u_ram.stored" *) logic [WORD_WIDTH-1:0] read_data;
(* probe = "u_data.u_ram.collided_q" *) logic data_collided;

dc_pkg::request_t asked;
assign asked = asked_bits;

function automatic logic [SET_BITS-1:0] set_of(input logic [ADDRESS_BITS-1:0] address);
  set_of = (address >> LINE_SHIFT) & (SETS - 1);
endfunction

function automatic logic [WORD_BITS-1:0] word_of(input logic [ADDRESS_BITS-1:0] address);
  word_of = (address >> WORD_SHIFT) & (WORDS - 1);
endfunction

function automatic logic is_same_line(input logic [ADDRESS_BITS-1:0] one, other);
  is_same_line = one >> LINE_SHIFT == other >> LINE_SHIFT;
endfunction
