// Lets hits go on during a miss. The miss works on a copy of its set's state, which is stored after the
// commit. The hits that came to that set meanwhile are then served again: each way once, the lowest first,
// and not the way that was filled. Both steps wait for a cycle that no other hit uses.
module dc_late_hits #(
    parameter int WAYS = 8,
    parameter int BITS = 8
) (
    input  logic            clk_i,
    input  logic            miss_i,        // A miss starts, and its state is read
    input  logic [BITS-1:0] read_state_i,
    output logic [BITS-1:0] miss_state_o,  // Steady until the commit, and then the state to store

    input  logic            commit_i,
    input  logic [BITS-1:0] next_state_i,
    input  logic [WAYS-1:0] filled_way_i,  // One-hot, from the commit on
    input  logic            settling_i,    // From the cycle after the commit until done_o

    input  logic            hit_i,         // A hit reads its state
    input  logic            hit_stored_i,  // A hit stores its state
    input  logic [WAYS-1:0] own_hit_i,     // Its way, if it is in the miss's set

    output logic            store_o,       // Store miss_state_o now
    output logic [WAYS-1:0] replay_o,      // One-hot: serve this hit now
    output logic            done_o
);

  logic [BITS-1:0] copy_q;
  logic [WAYS-1:0] late_q, waiting, first;
  logic is_read_q, stored_q;

  assign miss_state_o = is_read_q ? read_state_i : copy_q;
  assign waiting = late_q & ~filled_way_i;
  assign store_o = settling_i && !stored_q && !hit_stored_i;
  assign replay_o = settling_i && stored_q && !hit_i ? first : '0;
  assign done_o = stored_q && waiting == '0;

  dc_lowest_one #(.ITEMS(WAYS)) u_first (.mask_i(waiting), .onehot_o(first));

  always_ff @(posedge clk_i) begin
    is_read_q <= miss_i;
    copy_q <= commit_i ? next_state_i : miss_state_o;
    stored_q <= !miss_i && (stored_q || store_o);
    late_q <= miss_i ? '0 : stored_q ? late_q & ~replay_o : late_q | own_hit_i;
  end

endmodule
