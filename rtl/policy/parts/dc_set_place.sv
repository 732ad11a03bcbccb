// A set's place among the SAMPLE sets of its group: the sum of its digits in base SAMPLE, modulo SAMPLE.
// Without SPREAD only the lowest digit counts, and a stride can keep to one place.
module dc_set_place #(
    parameter int SETS = 64,
    parameter int SAMPLE = 16,
    parameter int SPREAD = 1,
    localparam int SET_BITS = dc_pkg::index_bits(SETS)
) (
    input  logic [SET_BITS-1:0] set_i,
    output logic [        31:0] place_o
);

  // The digits that count are those that this number has.
  localparam int LAST = SPREAD != 0 && SAMPLE > 1 ? SETS - 1 : 0;
  // No wider than need be, since a SAMPLE that is no power of two takes dividers.
  localparam int BITS = dc_pkg::larger(SET_BITS + 1, $clog2(SAMPLE + 1));

  logic [BITS-1:0] term, sum, place;

  // All but the lowest digit of each term vanish in the remainder.
  always_comb begin
    term = BITS'(set_i);
    sum  = term;
    for (int rest = LAST / SAMPLE; rest != 0; rest = rest / SAMPLE) begin
      term = term / BITS'(SAMPLE);
      sum  = sum + term;
    end
  end

  assign place   = sum % BITS'(SAMPLE);
  assign place_o = 32'(place);

endmodule
