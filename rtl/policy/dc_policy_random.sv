// Any way is as likely a victim as any other.
module dc_policy_random #(
    parameter int WAYS = 8,
    parameter int RANGE_BITS = 4
) (
    input  logic                  full_i,
    output logic [RANGE_BITS-1:0] range_o,
    input  logic [RANGE_BITS-1:0] drawn_i,
    output logic [      WAYS-1:0] victim_o
);

  assign range_o  = RANGE_BITS'(full_i ? WAYS : 1);
  assign victim_o = WAYS'(1) << drawn_i;

endmodule
