#pragma once

#include <cstdint>

#include "hw/pins.hpp"

namespace dicecache {

/// What only a controller with MSHRs uses. The ports may be left unbound, but for `arid` and `rid`
/// with more than one MSHR.
template <template <class> class ToCache, template <class> class FromCache>
struct OverlapPins {
  /// With the request: its AxPROT, that a write must go to memory too, and that a write and those
  /// that follow it replace every word of the line, each with all its strobes.
  ToCache<std::uint32_t> req_prot{"req_prot"};
  ToCache<bool> req_through{"req_through"};
  ToCache<bool> req_whole_line{"req_whole_line"};

  FromCache<std::uint32_t> arid{"arid"};
  ToCache<std::uint32_t> rid{"rid"};

  /// For one cycle: memory has refused the buffered write to that address.
  FromCache<bool> write_lost{"write_lost"};
  FromCache<std::uint64_t> lost_addr{"lost_addr"};
  /// No refill is under way, and no write is buffered.
  FromCache<bool> memory_idle{"memory_idle"};

  template <class Visit, class... Bundles>
  static void each(const Visit& visit, Bundles&... pins) {
    visit("req_prot", pins.req_prot...);
    visit("req_through", pins.req_through...);
    visit("req_whole_line", pins.req_whole_line...);
    visit("arid", pins.arid...);
    visit("rid", pins.rid...);
    visit("write_lost", pins.write_lost...);
    visit("lost_addr", pins.lost_addr...);
    visit("memory_idle", pins.memory_idle...);
  }
};

using OverlapPorts = OverlapPins<OptionalIn, OptionalOut>;
using OverlapWires = OverlapPins<Wire, Wire>;

}  // namespace dicecache
