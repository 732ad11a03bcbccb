// Flush when full. The unit evicts every line, so the new one goes to the lowest way.
module dc_policy_fwf #(
    parameter int WAYS = 8
) (
    output logic [WAYS-1:0] victim_o
);

  assign victim_o = WAYS'(1);

endmodule
