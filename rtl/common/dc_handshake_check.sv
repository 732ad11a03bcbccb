// Asserts that a channel's offer stands, unchanged, until it is taken.
`ifdef DICECACHE_ASSERTIONS
module dc_handshake_check #(
    parameter int BITS = 1
) (
    input logic            clk_i,
    input logic            rst_ni,
    input logic            valid_i,
    input logic            ready_i,
    input logic [BITS-1:0] payload_i
);

  logic waiting_q;
  logic [BITS-1:0] payload_q;

  always @(posedge clk_i) begin
    waiting_q <= rst_ni && valid_i && !ready_i;
    payload_q <= payload_i;
    if (rst_ni && waiting_q) begin
      assert (valid_i) else $error("valid fell before ready");
      assert (payload_i === payload_q) else $error("the payload changed before ready");
    end
  end

endmodule
`endif
