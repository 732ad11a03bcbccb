// Notes whom each request is for, and gives the cache's responses, which come in order, to R, to B or
// to the maintenance port.
module dc_axi_responder #(
    parameter int DEPTH = 32,
    parameter int ID_BITS = 4
) (
    input  logic               clk_i,
    input  logic               rst_ni,

    output logic               has_room_o,
    input  logic               request_i,       // Only with room
    input  logic [        2:0] request_op_i,
    input  logic [ID_BITS-1:0] request_id_i,
    input  logic               request_last_i,  // Of its burst
    output logic               waiting_o,       // Some request has had no response

    input  logic               rsp_valid_i,
    output logic               rsp_ready_o,
    input  logic               rsp_error_i,

    output logic               rvalid_o,
    input  logic               rready_i,
    output logic               bvalid_o,
    input  logic               bready_i,
    output logic               done_o,
    // These go with whichever of the three is valid.
    output logic [ID_BITS-1:0] id_o,
    output logic               last_o,
    output logic               error_o
);

  logic is_read, is_write, pops;
  // An earlier word of this write has failed.
  logic failed_q;

  dc_fifo #(.DEPTH(DEPTH), .BITS(ID_BITS + 3)) u_requests (
      .clk_i,
      .rst_ni,
      .has_room_o,
      .push_i(request_i),
      .item_i({request_op_i == dc_pkg::OP_READ, request_op_i == dc_pkg::OP_WRITE, request_last_i, request_id_i}),
      .valid_o(waiting_o),
      .head_o({is_read, is_write, last_o, id_o}),
      .pop_i(pops)
  );

  assign rvalid_o = rsp_valid_i && is_read;
  assign bvalid_o = rsp_valid_i && is_write && last_o;
  assign done_o = rsp_valid_i && !is_read && !is_write;
  assign error_o = rsp_error_i || failed_q;
  assign rsp_ready_o = (!rvalid_o || rready_i) && (!bvalid_o || bready_i);
  assign pops = rsp_valid_i && rsp_ready_o;

  always_ff @(posedge clk_i) begin
    if (pops) failed_q <= is_write && !last_o && error_o;
    if (!rst_ni) failed_q <= 1'b0;
  end

endmodule
