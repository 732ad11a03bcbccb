#pragma once

#include <cstdint>

#include "hw/pins.hpp"

namespace dicecache {

/// Clock, reset and seed going in; counters coming out.
template <template <class> class ToCache, template <class> class FromCache>
struct ControlPins {
  ToCache<bool> clk{"clk"};
  /// Synchronous. The seed is loaded while it is low.
  ToCache<bool> rst_n{"rst_n"};
  ToCache<std::uint64_t> seed{"seed"};
  ToCache<bool> seed_load{"seed_load"};

  FromCache<std::uint64_t> hits{"hits"};
  FromCache<std::uint64_t> read_misses{"read_misses"};
  FromCache<std::uint64_t> write_misses{"write_misses"};
  FromCache<std::uint64_t> evictions{"evictions"};
  FromCache<std::uint64_t> writebacks{"writebacks"};
  FromCache<std::uint64_t> random_bits{"random_bits"};
  /// High for one cycle after each draw, with the number of values that it chose from.
  FromCache<bool> draw_done{"draw_done"};
  FromCache<std::uint32_t> draw_range{"draw_range"};

  template <class Visit, class... Bundles>
  static void each(const Visit& visit, Bundles&... pins) {
    visit("clk", pins.clk...);
    visit("rst_n", pins.rst_n...);
    visit("seed", pins.seed...);
    visit("seed_load", pins.seed_load...);
    visit("hits", pins.hits...);
    visit("read_misses", pins.read_misses...);
    visit("write_misses", pins.write_misses...);
    visit("evictions", pins.evictions...);
    visit("writebacks", pins.writebacks...);
    visit("random_bits", pins.random_bits...);
    visit("draw_done", pins.draw_done...);
    visit("draw_range", pins.draw_range...);
  }
};

using ControlPorts = ControlPins<In, Out>;
using ControlWires = ControlPins<Wire, Wire>;

}  // namespace dicecache
