// What overlap_proof keeps of a request. The last two are of the watched bit.
typedef struct packed {
  logic [2:0] op;
  logic [ADDRESS_BITS-1:0] address;
  logic through;
  logic whole_line;
  logic whole_word;
  logic strobe;
  logic value;
} request_t;

localparam int REQUEST_BITS = ADDRESS_BITS + 8;
