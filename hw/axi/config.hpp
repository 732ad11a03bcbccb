#pragma once

#include <algorithm>
#include <string>

#include "hw/controller_config.hpp"
#include "hw/overlap_config.hpp"

namespace dicecache {

/// The parameters of an AxiCache.
struct AxiCacheConfig {
  static constexpr unsigned kMinAddressBits = 12;
  static constexpr unsigned kMaxAddressBits = 63;
  static constexpr unsigned kMaxIdBits = 32;

  /// Its addresses are those of the two ports.
  ControllerConfig controller = default_controller();
  OverlapConfig overlap{2};
  unsigned id_bits = 4;

  static ControllerConfig default_controller() {
    ControllerConfig config;
    config.cache.address_bits = 32;
    return config;
  }

  /// The controller inside, whose addresses have the Non-secure bit on top.
  ControllerConfig inner() const {
    ControllerConfig config = controller;
    ++config.cache.address_bits;
    return config;
  }

  /// Throws InputError.
  void validate() const {
    using std::to_string;
    const unsigned address_bits = controller.cache.address_bits;
    if (address_bits < kMinAddressBits || address_bits > kMaxAddressBits) {
      throw InputError("an address has " + to_string(address_bits) +
                       " bits; an AXI cache takes 12 to 63, and adds the Non-secure bit");
    }
    if (!overlap.overlaps()) {
      throw InputError("mshrs is 0; an AXI cache needs 1 to 8");
    }
    overlap.validate();
    inner().validate();
    const unsigned fewest = std::max(1U, bits_for(overlap.mshrs));
    if (id_bits < fewest || id_bits > kMaxIdBits) {
      throw InputError("an ID has " + to_string(id_bits) + " bits; this cache needs " +
                       to_string(fewest) + " to 32, so that each MSHR has an ID");
    }
  }
};

}  // namespace dicecache
