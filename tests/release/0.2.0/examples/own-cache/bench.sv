// Fetches random words through fetch_cache, from a memory of random latency. After each, it checks
// the data, and compares the hit and the count of random bits with the C++ policy in model.cpp.
module bench #(
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark"
);

  import "DPI-C" function longint seed_pins(longint seed);
  import "DPI-C" function void model_start(string policy, int sets, int ways, longint seed);
  import "DPI-C" function bit model_hits(int address);
  import "DPI-C" function int model_random_bits();

  localparam int SETS = 4;
  localparam int WAYS = 4;
  localparam int WORDS = 2 * SETS * WAYS;
  localparam int FETCHES = 5000;
  localparam longint SEED = 1;

  logic clk = 1'b0, rst_n = 1'b0, ack, hit, late, mem_req, mem_ack = 1'b0;
  logic [31:2] addr = '0, mem_addr;
  logic [31:0] data, late_data, random_bits;
  longint model_seed;
  int fetches = 0, misses = 0, hits_under_misses = 0;

  function automatic logic [31:0] word_at(logic [31:2] address);
    return 32'(address) * 32'h9e3779b9;
  endfunction

  fetch_cache #(.SETS(SETS), .WAYS(WAYS), .POLICY(POLICY)) u_cache (
      .clk_i(clk),
      .rst_ni(rst_n),
      .seed_i(seed_pins(SEED)),
      .random_bits_o(random_bits),
      .req_i(rst_n),
      .addr_i(addr),
      .ack_o(ack),
      .hit_o(hit),
      .data_o(data),
      .late_o(late),
      .late_data_o(late_data),
      .mem_req_o(mem_req),
      .mem_addr_o(mem_addr),
      .mem_ack_i(mem_ack),
      .mem_data_i(mem_req && mem_ack ? word_at(mem_addr) : '0)
  );

  initial begin
    if (!$value$plusargs("model_seed=%d", model_seed)) model_seed = SEED;
    model_start($sformatf("%0s", POLICY), SETS, WAYS, model_seed);
    forever #1 clk = !clk;
  end

  always @(posedge clk) begin
    rst_n   <= 1'b1;
    mem_ack <= $urandom % 16 == 0;
    if (rst_n && late && late_data != word_at(mem_addr)) $fatal(1, "a miss got the wrong word");
    if (rst_n && ack) begin
      automatic logic expected_hit = model_hits({addr, 2'b00});
      if ((hit && data != word_at(addr)) || hit != expected_hit || random_bits != model_random_bits()) begin
        $display("RTL and C++ differ at fetch %0d", fetches);
        $finish;
      end else if (fetches == FETCHES - 1) begin
        $display("RTL and C++ agree on %0d fetches under %0s: %0d misses, %0d hits under them, %0d random bits",
                 FETCHES, POLICY, misses + int'(!hit), hits_under_misses, random_bits);
        $finish;
      end
      addr <= 30'($urandom % WORDS);
      fetches <= fetches + 1;
      misses <= misses + int'(!hit);
      hits_under_misses <= hits_under_misses + int'(hit && mem_req);
    end
  end

endmodule
