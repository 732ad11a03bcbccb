// Counts the ones of a mask and picks the one with n ones below it, or none if n is the count.
// The count follows the mask by a cycle. The pick follows n by a cycle, and the mask by two.
module dc_nth_one #(
    parameter int ITEMS = 8
) (
    input  logic                       clk_i,
    input  logic [          ITEMS-1:0] mask_i,
    input  logic [$clog2(ITEMS+1)-1:0] n_i,
    output logic [$clog2(ITEMS+1)-1:0] count_o,
    output logic [          ITEMS-1:0] onehot_o
);

  localparam int BITS = $clog2(ITEMS + 1);
  localparam int GROUPS = (ITEMS + 3) / 4;

  logic [4*GROUPS-1:0] padded;
  logic [GROUPS*BITS-1:0] below_group_d, below_group_q;
  logic [BITS-1:0] total, below;
  logic [ITEMS-1:0] onehot_d;

  // Written as a table, so that it becomes one LUT a bit and not a chain of adders.
  function automatic logic [BITS-1:0] ones_in(input logic [3:0] group);
    logic [63:0] counts;
    counts  = 64'h4332_3221_3221_2110;
    ones_in = BITS'(counts[{group, 2'b00}+:3]);
  endfunction

  assign padded = (4 * GROUPS)'(mask_i);

  always_comb begin
    total = '0;
    for (int group = 0; group < GROUPS; group++) begin
      below_group_d[group*BITS+:BITS] = total;
      total = total + ones_in(padded[4*group+:4]);
    end
    for (int item = 0; item < ITEMS; item++) begin
      below = below_group_q[item/4*BITS+:BITS] +
          ones_in(padded[item/4*4+:4] & ~(4'hf << (item % 4)));
      onehot_d[item] = mask_i[item] && below == n_i;
    end
  end

  always_ff @(posedge clk_i) begin
    below_group_q <= below_group_d;
    count_o <= total;
    onehot_o <= onehot_d;
  end

endmodule
