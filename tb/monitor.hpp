#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "tb/bench.hpp"
#include "tb/meter.hpp"
#include "tb/overlap/overlap_scoreboard.hpp"
#include "tb/protocol_checker.hpp"
#include "tb/scoreboard.hpp"

namespace dicecache {

/// Watches the pins and drives none. It pairs responses with requests for the scoreboard and the
/// meter, checks the handshakes on both sides, and notices a hang.
class Monitor {
 public:
  Monitor(const ControllerWires& wires, const BenchConfig& config, const PolicyTraits& policy,
          SparseMemory& memory);

  /// Call at each rising edge. Throws CheckFailure.
  void observe(std::uint64_t cycle);

  /// How many more cycles may pass with no transfer before the cache is taken to hang.
  std::uint64_t patience() const { return longest_quiet_ - quiet_cycles_; }
  /// For cycles that repeat the last one observed, which had no transfer.
  void skip(std::uint64_t cycles) { quiet_cycles_ += cycles; }

  bool awaits_response() const { return !pending_.empty(); }
  Meter& meter() { return meter_; }

 private:
  struct Pending {
    CpuRequest request;
    std::uint64_t cycle;
    std::uint64_t random_bits;
    std::uint64_t program_counter;
  };

  void observe_reset();
  void observe_blocking_transfer();
  void check_response(std::uint64_t cycle);
  template <class Board>
  void check_with(Board& board, const Pending& oldest, const CpuResponse& response);

  const ControllerWires* wires_;
  HandshakeChecker<CpuRequest> requests_{"the CPU request"};
  HandshakeChecker<CpuResponse> responses_{"the CPU response"};
  AxiChecker axi_;
  /// The one that suits the cache.
  std::optional<Scoreboard> scoreboard_;
  std::optional<OverlapScoreboard> overlap_scoreboard_;
  Meter meter_;
  EventSink on_event_;
  std::deque<Pending> pending_;
  bool was_in_reset_ = true;
  /// Whether memory has answered the request in progress with an error.
  bool memory_failed_ = false;
  /// Where the access in progress has written to memory, if events are wanted.
  std::vector<std::uint64_t> written_;
  std::uint64_t quiet_cycles_ = 0;
  std::uint64_t longest_quiet_ = 0;
};

}  // namespace dicecache
