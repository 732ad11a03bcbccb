// What must hold of one set's state in every form of Equitable, with 2 or more ways.
// The state is {anything, ranks, the ways' layers, the bookmarks}.
module equitable_invariants #(
    parameter int WAYS = 2,
    parameter int BOOKMARKS = 1,
    parameter int TAG_BITS = 2,
    parameter int STATE_BITS = 12,
    // Otherwise only the entries that hold a line have a rank.
    parameter logic RANKS_ALL_ENTRIES = 1'b1
) (
    input  logic                     check_i,
    input  logic [   STATE_BITS-1:0] state_i,
    input  logic [         WAYS-1:0] valid_i,
    input  logic [WAYS*TAG_BITS-1:0] tags_i,
    input  logic [     TAG_BITS-1:0] request_i,
    output logic                     bad_layers_o,
    output logic                     bad_ranks_o,
    output logic                     bad_bookmarks_o,
    output logic                     is_bookmarked_o,
    output logic                     has_room_o
);

  localparam int ENTRIES = WAYS + BOOKMARKS;
  localparam int LAYER_BITS = $clog2(WAYS);
  localparam int COUNT_BITS = $clog2(WAYS + 1);
  localparam int MARK_BITS = COUNT_BITS + TAG_BITS;
  localparam int RANK_BITS = $clog2(ENTRIES);

  logic [ENTRIES*RANK_BITS-1:0] ranks;
  logic [WAYS*LAYER_BITS-1:0] layers;
  logic [BOOKMARKS*MARK_BITS-1:0] bookmarks;
  logic [ENTRIES*TAG_BITS-1:0] tags;
  logic [ENTRIES-1:0] tracked, ranked, wrong_rank, tracked_twice;
  logic [WAYS-1:0] wrong_prefix;
  logic [BOOKMARKS-1:0] wrong_layer, found;

  assign {ranks, layers, bookmarks} = state_i;
  assign tracked[WAYS-1:0] = valid_i;
  assign tags[WAYS*TAG_BITS-1:0] = tags_i;
  assign ranked = RANKS_ALL_ENTRIES ? {ENTRIES{1'b1}} : tracked;

  // Layer 0 is one way, and layers 0 to j cover more than j ways.
  for (genvar last = 0; last < WAYS; last++) begin : g_prefix
    logic [COUNT_BITS-1:0] covered;
    always_comb begin
      covered = '0;
      for (int way = 0; way < WAYS; way++) begin
        covered = covered + (layers[way*LAYER_BITS+:LAYER_BITS] <= last);
      end
    end
    assign wrong_prefix[last] = last == 0 ? covered != 1 : covered <= last;
  end

  // A bookmark is in layers 1 to WAYS - 1, or free in layer WAYS.
  for (genvar mark = 0; mark < BOOKMARKS; mark++) begin : g_bookmark
    logic [COUNT_BITS-1:0] layer;
    logic [TAG_BITS-1:0] tag;
    assign {layer, tag} = bookmarks[mark*MARK_BITS+:MARK_BITS];
    assign tags[(WAYS+mark)*TAG_BITS+:TAG_BITS] = tag;
    assign tracked[WAYS+mark] = layer < WAYS;
    assign wrong_layer[mark] = layer == 0 || layer > WAYS;
    assign found[mark] = layer < WAYS && tag == request_i;
  end

  for (genvar entry = 0; entry < ENTRIES; entry++) begin : g_entry
    logic [RANK_BITS-1:0] rank;
    logic [ENTRIES-1:0] same_rank, same_tag;
    assign rank = ranks[entry*RANK_BITS+:RANK_BITS];
    for (genvar other = 0; other < ENTRIES; other++) begin : g_other
      assign same_rank[other] = other < entry && ranks[other*RANK_BITS+:RANK_BITS] == rank;
      assign same_tag[other] =
          other < entry && tags[other*TAG_BITS+:TAG_BITS] == tags[entry*TAG_BITS+:TAG_BITS];
    end
    assign wrong_rank[entry] = rank >= ENTRIES || |(same_rank & ranked);
    assign tracked_twice[entry] = |(same_tag & tracked);
  end

  assign bad_layers_o = check_i && |wrong_prefix;
  assign bad_ranks_o = check_i && |(wrong_rank & ranked);
  assign bad_bookmarks_o = check_i && (|wrong_layer || |(tracked_twice & tracked));
  assign is_bookmarked_o = |found;
  assign has_room_o = !(&tracked[ENTRIES-1:WAYS]);

endmodule
