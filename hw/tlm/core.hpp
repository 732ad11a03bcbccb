#pragma once

#include <cstdint>
#include <memory>

#include "hw/counts.hpp"
#include "hw/cpu_pins.hpp"
#include "hw/tlm/debug_access.hpp"
#include "hw/tlm/memory_port.hpp"

namespace dicecache::tlm_detail {

/// The cache proper, in one timing style. Any number of threads may be in access() and maintain();
/// they are served in order of arrival.
class Core {
 public:
  virtual ~Core() = default;

  /// Serves a well-formed read or write of cached addresses, up to its first error.
  virtual Status access(Payload& payload, const Cause& cause, sc_core::sc_time& delay) = 0;
  virtual Status maintain(Op op, std::uint64_t address, sc_core::sc_time& delay) = 0;

  /// The words of the line that holds the address, or null.
  virtual std::uint64_t* line_data(std::uint64_t address) const = 0;
  virtual Counts counts() const = 0;
};

std::unique_ptr<Core> make_loose_core(const TlmConfig& config, MemoryPort& memory,
                                      DebugAccess& debug);
std::unique_ptr<Core> make_clocked_core(const TlmConfig& config, MemoryPort& memory,
                                        DebugAccess& debug);

}  // namespace dicecache::tlm_detail
