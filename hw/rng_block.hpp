#pragma once

#include <cstdint>

#include "hw/pins.hpp"
#include "hw/rng/bit_stream.hpp"
#include "hw/rng/thrifty_toss.hpp"
#include "hw/rng/uniform_draw.hpp"

namespace dicecache {

/// The generator and the sampler. Only during a draw, it takes one bit a cycle, or one whole word.
class RngBlock : public sc_core::sc_module {
 public:
  In<bool> clk{"clk"};
  In<bool> rst_n{"rst_n"};
  In<std::uint64_t> seed{"seed"};
  In<bool> seed_load{"seed_load"};

  /// Held, with a range of 2 or more (or 1, for a word), until `draw_done` has been high for its
  /// one cycle. If it falls before that, the draw is given up, and its bits stay spent.
  In<bool> draw_valid{"draw_valid"};
  In<std::uint32_t> draw_range{"draw_range"};
  Out<bool> draw_done{"draw_done"};
  Out<std::uint32_t> draw_value{"draw_value"};
  Out<std::uint64_t> random_bits{"random_bits"};
  /// Held with the range, for a thrifty toss. The value is then 0 for heads, and otherwise 1.
  OptionalIn<bool> draw_thrifty{"draw_thrifty"};

  RngBlock(const sc_core::sc_module_name& name, const RngConfig& config);

  /// Whether clock edges change nothing while its inputs stay as they are.
  bool is_idle() const;

 private:
  using SC_CURRENT_USER_MODULE = RngBlock;
  friend class ReplacementUnit;

  /// For a block with no process, whose owner calls tick() at each rising edge. All that passes
  /// between the two is on signals, so sharing a process changes nothing but the kernel's work.
  struct TickedByOwner {};
  RngBlock(const sc_core::sc_module_name& name, const RngConfig& config, TickedByOwner /*tag*/);

  void tick();
  void take_bit();

  RngConfig config_;
  BitStream stream_;
  UniformDraw draw_{2};
  ThriftyToss toss_{2};
  bool drawing_ = false;
  /// The generator needs the cycle after a load to produce its first word.
  bool primed_ = false;
};

}  // namespace dicecache
