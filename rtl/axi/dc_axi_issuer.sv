// Turns steps into the cache's word requests. It gathers a write's beats in one of two line buffers
// while it issues the words of the other, so it knows before the first word whether all bytes are written.
module dc_axi_issuer #(
    parameter int ADDRESS_BITS = 32,
    parameter int WORD_BYTES = 8,
    parameter int WORDS = 8,
    // Of what goes unchanged with each request of a step.
    parameter int EXTRA_BITS = 8
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,

    input  logic [ADDRESS_BITS-1:0] address_i,         // Of the beat or the step
    input  logic                    beat_i,
    input  logic [8*WORD_BYTES-1:0] beat_data_i,
    input  logic [  WORD_BYTES-1:0] beat_strobes_i,

    input  logic                    step_valid_i,      // Never with a beat
    output logic                    step_ready_o,
    input  logic [             2:0] step_op_i,
    input  logic                    step_follows_i,
    input  logic                    step_last_i,
    input  logic [  EXTRA_BITS-1:0] step_extra_i,

    output logic                    req_valid_o,
    input  logic                    req_ready_i,
    output logic [             2:0] req_op_o,
    output logic [ADDRESS_BITS-1:0] req_addr_o,
    output logic [8*WORD_BYTES-1:0] req_wdata_o,
    output logic [  WORD_BYTES-1:0] req_wstrb_o,
    output logic                    req_follow_o,
    output logic                    req_whole_line_o,
    output logic                    req_last_o,        // Of its burst
    output logic [  EXTRA_BITS-1:0] req_extra_o
);

  localparam int WORD_BITS = dc_pkg::index_bits(WORDS);
  localparam int ROW_BITS = $clog2(2 * WORDS);
  localparam int WORD_SHIFT = $clog2(WORD_BYTES);
  localparam int LINE_SHIFT = $clog2(WORDS * WORD_BYTES);

  function automatic logic [ROW_BITS-1:0] row(input logic buffer, input logic [WORD_BITS-1:0] word);
    row = ROW_BITS'(buffer) << $clog2(WORDS) | ROW_BITS'(word);
  endfunction

  // The line that is being gathered: its buffer, the words that beats have named, and the bytes written.
  logic buffer_q;
  logic [WORDS-1:0] touched_q;
  logic [WORDS*WORD_BYTES-1:0] written_q;
  logic [WORD_BITS-1:0] beat_word;
  logic [WORD_BYTES-1:0] beat_lanes;
  // A lane is a byte and its strobe.
  logic [9*WORD_BYTES-1:0] lanes_in, lanes_out;

  // The words that are to follow the present request.
  logic [WORDS-1:0] pending_q, words, first;
  logic [WORD_BITS-1:0] first_word;
  logic is_last_step_q, has_more, moves, takes_line;
  logic [ADDRESS_BITS-1:0] line;

  assign beat_word = WORD_BITS'(address_i >> WORD_SHIFT) & WORD_BITS'(WORDS - 1);
  // A word's first beat also clears the strobes that an earlier line left.
  assign beat_lanes = touched_q[beat_word] ? beat_strobes_i : {WORD_BYTES{1'b1}};

  for (genvar lane = 0; lane < WORD_BYTES; lane++) begin : g_lane
    assign lanes_in[9*lane+:9] = {beat_strobes_i[lane], beat_data_i[8*lane+:8]};
    assign {req_wstrb_o[lane], req_wdata_o[8*lane+:8]} = lanes_out[9*lane+:9];
  end

  assign has_more = pending_q != '0;
  assign moves = !req_valid_o || req_ready_i;
  assign step_ready_o = moves && !has_more;
  assign takes_line = step_valid_i && step_ready_o && step_op_i == dc_pkg::OP_WRITE;
  assign req_last_o = is_last_step_q && !has_more;
  assign words = has_more ? pending_q : touched_q;
  assign line = (has_more ? req_addr_o : address_i) >> LINE_SHIFT << LINE_SHIFT;

  dc_lowest_one #(.ITEMS(WORDS)) u_first (.mask_i(words), .onehot_o(first));
  dc_onehot_index #(.ITEMS(WORDS)) u_first_word (.onehot_i(first), .index_o(first_word));

  dc_ram #(.DEPTH(2 * WORDS), .LANES(WORD_BYTES), .LANE_BITS(9)) u_buffers (
      .clk_i,
      .write_i(beat_i ? beat_lanes : '0),
      .write_row_i(row(buffer_q, beat_word)),
      .write_data_i(lanes_in),
      .read_i(moves),
      .read_row_i(row(buffer_q ^ has_more, first_word)),
      .read_data_o(lanes_out)
  );

  for (genvar word = 0; word < WORDS; word++) begin : g_word
    always_ff @(posedge clk_i) begin
      if (beat_i && beat_word == WORD_BITS'(word)) begin
        touched_q[word] <= 1'b1;
        written_q[word*WORD_BYTES+:WORD_BYTES] <= written_q[word*WORD_BYTES+:WORD_BYTES] | beat_strobes_i;
      end
      if (takes_line || !rst_ni) {touched_q[word], written_q[word*WORD_BYTES+:WORD_BYTES]} <= '0;
    end
  end

  always_ff @(posedge clk_i) begin
    if (step_ready_o) begin
      req_valid_o <= step_valid_i;
      {req_op_o, req_addr_o, req_extra_o} <= {step_op_i, address_i, step_extra_i};
      is_last_step_q <= step_last_i;
    end
    if (moves) begin
      req_follow_o <= has_more || step_follows_i;
      req_whole_line_o <= takes_line && &written_q;
    end
    if (takes_line || (moves && has_more)) begin
      req_addr_o <= line | ADDRESS_BITS'(first_word) << WORD_SHIFT;
      pending_q <= words & ~first;
    end
    if (takes_line) buffer_q <= !buffer_q;
    if (!rst_ni) {req_valid_o, pending_q, buffer_q} <= '0;
  end

endmodule
