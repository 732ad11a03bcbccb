// The controller's event counters. They wrap around.
module dc_counters #(
    parameter int WAYS = 8,
    parameter int COUNTER_BITS = 32
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    hit_i,
    input  logic                    read_miss_i,
    input  logic                    write_miss_i,
    input  logic                    writeback_i,
    // No way, one, or all of them.
    input  logic [        WAYS-1:0] evicted_i,
    output logic [COUNTER_BITS-1:0] hits_o,
    output logic [COUNTER_BITS-1:0] read_misses_o,
    output logic [COUNTER_BITS-1:0] write_misses_o,
    output logic [COUNTER_BITS-1:0] evictions_o,
    output logic [COUNTER_BITS-1:0] writebacks_o
);

  localparam logic [COUNTER_BITS-1:0] ONE = 1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {hits_o, read_misses_o, write_misses_o, evictions_o, writebacks_o} <= '0;
    end else begin
      if (hit_i) hits_o <= hits_o + ONE;
      if (read_miss_i) read_misses_o <= read_misses_o + ONE;
      if (write_miss_i) write_misses_o <= write_misses_o + ONE;
      if (writeback_i) writebacks_o <= writebacks_o + ONE;
      if (|evicted_i) evictions_o <= evictions_o + (&evicted_i ? COUNTER_BITS'(WAYS) : ONE);
    end
  end

endmodule
