// The items of a dc_fifo, oldest first, and whether its counts agree.
module queue_view #(
    parameter int DEPTH = 2,
    parameter int BITS = 1
) (
    input  logic [   $clog2(DEPTH):0] written_i,
    input  logic [   $clog2(DEPTH):0] read_i,
    input  logic                      valid_i,
    input  logic [          BITS-1:0] head_i,
    input  logic                      noisy_i,    // The head comes from a row that was read while written
    input  logic [    DEPTH*BITS-1:0] rows_i,
    output logic [(DEPTH+1)*BITS-1:0] items_o,
    output logic [           DEPTH:0] present_o,
    output logic                      ok_o
);

  logic [$clog2(DEPTH):0] in_rows;
  assign in_rows = written_i - read_i;
  assign ok_o = valid_i ? in_rows <= DEPTH && !noisy_i : in_rows == '0;

  always_comb begin
    {items_o, present_o} = '0;
    {items_o[BITS-1:0], present_o[0]} = {head_i, valid_i};
    for (int item = 0; item < DEPTH; item++) begin
      present_o[item+1] = item < in_rows;
      for (int first = 0; first < DEPTH; first++) begin
        if ((read_i & (DEPTH - 1)) == first) items_o[(item+1)*BITS+:BITS] = rows_i[(first+item)%DEPTH*BITS+:BITS];
      end
    end
  end

endmodule
