#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "hw/overlap_config.hpp"
#include "tb/residency.hpp"
#include "tb/sparse_memory.hpp"
#include "tb/wires.hpp"

namespace dicecache {

/// As Scoreboard, for a cache with MSHRs. There a response does not wait for memory, a failed
/// refill leaves bad words in the cache, and a failed write is lost. Each check throws
/// CheckFailure.
class OverlapScoreboard {
 public:
  /// `is_awaited` says whether a request for a line has been accepted and not yet answered.
  struct Surroundings {
    const ControllerWires* wires;
    SparseMemory* memory;
    std::function<bool(std::uint64_t)> is_awaited;
  };

  OverlapScoreboard(const ControllerConfig& config, const OverlapConfig& overlap, bool flushes_set,
                    Surroundings around);

  /// Call at each rising edge out of reset, before any response of that edge.
  void observe_bus();

  AccessEvent check_access(const CpuRequest& request, const CpuResponse& response);
  void check_maintenance(const CpuRequest& request, const CpuResponse& response);

  /// A reset drops dirty data and buffered writes.
  void reset();

 private:
  struct Refill {
    std::uint64_t line = 0;
    /// For each word that has come, whether it is bad.
    std::vector<bool> bad{};
  };

  void take_refill(std::uint64_t line, bool sends);
  bool meets_bad_word(const CpuRequest& request, bool sends);
  void note_write(std::uint64_t line);
  void clean(std::uint32_t set, WayMask ways);
  void drop(std::uint32_t set, WayMask ways);
  void check_word_in_memory(std::uint64_t address) const;
  void forget_settled_words();

  ControllerConfig config_;
  Surroundings around_;
  SparseMemory flat_;
  Residency resident_;
  std::size_t write_slots_;
  std::size_t most_words_;

  /// Those that no response has claimed yet; the latest of each ID; and that of each cached line.
  std::deque<std::shared_ptr<Refill>> unclaimed_;
  std::array<std::shared_ptr<Refill>, OverlapConfig::kMaxMshrs> by_id_;
  std::unordered_map<std::uint64_t, std::shared_ptr<Refill>> by_line_;

  /// The addresses of the writes on the bus, and of the one that failed at the last edge.
  std::deque<std::uint64_t> unanswered_;
  std::optional<std::uint64_t> just_lost_;
  bool has_lost_ = false;
  /// Lines of which memory rightly lacks a write. Their next refill decides what they hold.
  std::unordered_set<std::uint64_t> stale_lines_;
  /// The lines of the latest writes, which may still be buffered.
  std::deque<std::uint64_t> latest_writes_;
};

}  // namespace dicecache
