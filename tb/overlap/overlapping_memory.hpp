#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "sim/core/chance.hpp"
#include "tb/disturbances.hpp"
#include "tb/sparse_memory.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// An AXI4 slave with many reads and writes in flight, and otherwise the timing of AxiMemory. It
/// keeps no order that AXI does not demand: a read may see memory as it was at any time in its
/// flight, and a write lands only when it is answered.
class OverlappingMemory {
 public:
  OverlappingMemory(ControllerWires& wires, SparseMemory& contents, unsigned word_bytes,
                    unsigned latency, const Disturbances& disturbances);

  void reset();
  void stop_errors() { disturbances_.error_percent = 0; }

  /// Drives the pins for the cycle after a rising edge.
  void tick();

  /// As AxiMemory's.
  std::uint64_t idle_cycles() const;
  void skip(std::uint64_t cycles) { now_ += cycles; }

  /// The most by which reordering delays a burst.
  static unsigned longest_delay(unsigned latency) { return (2 * latency) + 30; }

 private:
  struct Read {
    std::uint32_t id = 0;
    std::uint64_t address = 0;
    unsigned beats = 0;
    unsigned beats_given = 0;
    std::uint64_t due = 0;
    /// Counted from 1; 0 for none.
    unsigned failing_beat = 0;
    /// As they were at the start; empty if each is read when it is given.
    std::vector<std::uint64_t> words{};
  };

  struct Beat {
    std::uint64_t data;
    std::uint32_t strobes;
  };

  struct Write {
    std::uint64_t address = 0;
    unsigned beats = 0;
    /// Once all its beats have come.
    std::uint64_t due = 0;
  };

  bool stalls() { return chance_.percent(disturbances_.stall_percent); }
  /// With reordering, the beats of bursts that are due together interleave.
  bool mixes_reads() const { return reads_.size() > 1 && disturbances_.reorder_percent != 0; }
  std::uint64_t due_time();
  std::uint32_t error_response();
  void accept_read();
  void offer_read_beat();
  void accept_write();
  void answer_write();

  AxiWires* bus_;
  OverlapWires* ids_;
  SparseMemory* contents_;
  unsigned word_bytes_;
  unsigned latency_;
  Disturbances disturbances_;
  Chance chance_;
  /// Some of the stalling memories serve one burst at a time, as simple slaves do.
  bool is_serial_;
  std::uint64_t now_ = 0;
  std::vector<Read> reads_;
  std::deque<Write> writes_;
  std::deque<Beat> beats_;
  /// How many of the first writes have all their beats, and how many beats that is.
  std::size_t whole_writes_ = 0;
  std::size_t their_beats_ = 0;
};

}  // namespace dicecache
