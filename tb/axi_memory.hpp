#pragma once

#include <cstdint>
#include <vector>

#include "sim/core/chance.hpp"
#include "tb/disturbances.hpp"
#include "tb/sparse_memory.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// An AXI4 slave with one read and one write in flight. The first read beat comes `latency` cycles
/// after the address, and the write response as long after the last beat; at least one cycle.
/// A write that gets an error changes nothing.
class AxiMemory {
 public:
  AxiMemory(ControllerWires& wires, SparseMemory& contents, unsigned word_bytes, unsigned latency,
            const Disturbances& disturbances);

  void reset();
  void stop_errors() { disturbances_.error_percent = 0; }

  /// Drives the pins for the cycle after a rising edge.
  void tick();

  /// How many of the coming ticks change no signal, if the cache's pins stay as they are.
  std::uint64_t idle_cycles() const;
  /// Stands for that many ticks, or fewer.
  void skip(std::uint64_t cycles);

 private:
  struct Burst {
    bool active = false;
    std::uint64_t address = 0;
    unsigned beats_left = 0;
    unsigned wait = 0;
    /// The value of `beats_left` at which the error comes; 0 for none.
    unsigned failing_beat = 0;
  };

  struct Beat {
    std::uint64_t data;
    std::uint32_t strobes;
  };

  Burst begin_burst(std::uint64_t address, std::uint32_t length);
  std::uint32_t error_response();
  bool stalls() { return chance_.percent(disturbances_.stall_percent); }
  void serve_read();
  void serve_write();
  void respond_to_write();
  void offer_readies();

  AxiWires* bus_;
  SparseMemory* contents_;
  unsigned word_bytes_;
  unsigned latency_;
  Disturbances disturbances_;
  Chance chance_;
  /// Half of the stalling memories serve one burst at a time, as simple slaves do.
  bool serial_;
  Burst read_;
  Burst write_;
  std::vector<Beat> written_;
};

}  // namespace dicecache
