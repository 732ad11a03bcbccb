// Counts the ones of a mask, and within the cycle picks the one with n ones below it. It halves the mask
// for each bit of that one's place. n must be below the count.
module dc_pick_one #(
    parameter int ITEMS = 8,
    localparam int BITS = $clog2(ITEMS + 1)
) (
    input  logic [ITEMS-1:0] mask_i,
    input  logic [ BITS-1:0] n_i,
    output logic [ BITS-1:0] count_o,
    output logic [ITEMS-1:0] onehot_o
);

  localparam int LEVELS = dc_pkg::index_bits(ITEMS);
  localparam int PADDED = dc_pkg::larger(4, 1 << LEVELS);

  // In gates, since a carry chain is slower and larger for so few bits. The top bit is the carry.
  function automatic logic [BITS:0] sum(input logic [BITS-1:0] one, input logic [BITS-1:0] other, input logic carry);
    sum[BITS] = carry;
    for (int place = 0; place < BITS; place++) begin
      sum[place] = one[place] ^ other[place] ^ sum[BITS];
      sum[BITS]  = one[place] == other[place] ? one[place] : sum[BITS];
    end
  endfunction

  // Four at a time from a table, which is one LUT a bit.
  function automatic logic [BITS-1:0] ones_in(input logic [PADDED-1:0] mask);
    logic [63:0] counts;
    counts  = 64'h4332_3221_3221_2110;
    ones_in = '0;
    for (int first = 0; first < PADDED; first += 4) begin
      ones_in = BITS'(sum(ones_in, BITS'(counts[{mask[first+:4], 2'b00}+:3]), 1'b0));
    end
  endfunction

  logic [PADDED-1:0] window;
  logic [BITS-1:0] rest, beyond;
  logic [LEVELS-1:0] place;

  always_comb begin
    window = PADDED'(mask_i);
    rest   = n_i;
    for (int level = LEVELS - 1; level >= 0; level--) begin
      rest = rest & ~({BITS{1'b1}} << level + 1);
      {place[level], beyond} = sum(rest, ~ones_in(window & ~({PADDED{1'b1}} << (1 << level))), 1'b1);
      if (place[level]) {rest, window} = {beyond, window >> (1 << level)};
    end
  end

  assign count_o  = ones_in(PADDED'(mask_i));
  assign onehot_o = ITEMS'(1) << place;

endmodule
