// Stops elaboration for parameters that neither unit can have.
module dc_unit_checks #(
    parameter int SETS = 64,
    parameter int WAYS = 8,
    parameter int LINE_BYTES = 64,
    parameter int ADDRESS_BITS = 32,
    parameter logic [dc_pkg::NAME_BITS-1:0] POLICY = "mark",
    parameter logic [dc_pkg::OPTION_BITS-1:0] OPTIONS = dc_pkg::PLAIN_OPTIONS,
    parameter logic [dc_pkg::NAME_BITS-1:0] GENERATOR = "xoshiro",
    parameter int LFSR_BITS = 32,
    parameter int DRAW_BITS = 0
);

  function automatic int needs(input int need);
    needs = dc_pkg::unit_needs(need, POLICY, WAYS, 1, OPTIONS);
  endfunction

  localparam logic GUARDED = dc_pkg::guide_of(POLICY) != POLICY;
  localparam logic IS_LFSR = GENERATOR == "lfsr" || GENERATOR == "lfsr-overlap";
  localparam int THROTTLE = dc_pkg::option(OPTIONS, dc_pkg::THROTTLE);
  localparam int SAMPLE = dc_pkg::option(OPTIONS, dc_pkg::SAMPLE);

  if (GUARDED && needs(dc_pkg::GUARDABLE) == 0) begin : g_bad_guide
    $error("POLICY guards a policy that depends on its own choice of a victim");
  end
  if (needs(dc_pkg::IS_LISTED) == 0) begin : g_unlisted_policy
    $error("POLICY has no entry in policy_needs() in dc_pkg.sv");
  end
  if (!dc_pkg::is_power_of_two(SETS) || !dc_pkg::is_power_of_two(LINE_BYTES)) begin : g_bad_shape
    $error("SETS and LINE_BYTES must be powers of two");
  end
  if (WAYS < 1 || WAYS > 64) begin : g_bad_ways
    $error("WAYS must be 1 to 64");
  end
  if (ADDRESS_BITS <= $clog2(SETS) + $clog2(LINE_BYTES) || ADDRESS_BITS > 64) begin : g_bad_address_bits
    $error("ADDRESS_BITS must be at most 64, and leave a tag above the set and the offset");
  end
  if ((dc_pkg::option(OPTIONS, dc_pkg::SPREAD) | dc_pkg::option(OPTIONS, dc_pkg::THRIFTY)) >> 1 != 0) begin : g_bad_switch
    $error("SPREAD and THRIFTY must be 0 or 1");
  end
  if (THROTTLE < 2 || THROTTLE > 1024) begin : g_bad_throttle
    $error("THROTTLE must be 2 to 1024");
  end
  if (SAMPLE < 0 || SAMPLE > 1 << 24) begin : g_bad_sample
    $error("SAMPLE must be at most 2 ** 24, or 0 for the policy's own");
  end
  if (GENERATOR != "xoshiro" && GENERATOR != "counter" && !IS_LFSR) begin : g_bad_generator
    $error("GENERATOR must be xoshiro, lfsr, lfsr-overlap or counter");
  end
  if (IS_LFSR && (LFSR_BITS < 4 || LFSR_BITS > 64)) begin : g_bad_lfsr_bits
    $error("LFSR_BITS must be 4 to 64");
  end
  if (DRAW_BITS < 0 || DRAW_BITS > 32 || (IS_LFSR && DRAW_BITS > LFSR_BITS)) begin : g_bad_draw_bits
    $error("DRAW_BITS must be at most 32, and at most LFSR_BITS");
  end
  if (GENERATOR == "lfsr-overlap" &&
      (DRAW_BITS != 0 || (needs(dc_pkg::MAX_RANGE) > 1 && needs(dc_pkg::MAY_OVERLAP) == 0))) begin : g_bad_overlap
    $error("GENERATOR lfsr-overlap serves only POLICY random, with a power of two for WAYS and no DRAW_BITS");
  end

endmodule
