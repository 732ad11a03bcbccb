#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "sim/core/work_progress.hpp"
#include "sim/engine/engine.hpp"
#include "sim/engine/fast/fast_engine.hpp"
#include "sim/engine/levels/hierarchy.hpp"
#include "tb/bench.hpp"

namespace dicecache {

/// One simulation to carry out.
struct Job {
  Engine engine = Engine::kFast;
  /// The clockless engines use only the controller, the seed and the event sink.
  BenchConfig bench{};
  /// Where its rows of the event log go. Empty for none.
  std::filesystem::path events_part{};
  /// As in RunRequest.
  std::function<std::string(const std::string&, std::uint64_t)> failure_advice{};
  bool classify = false;
  /// Null for a cache that stands alone.
  std::shared_ptr<const Hierarchy> hierarchy{};
  /// As in RunRequest.
  WorkProgress on_step{};

  /// SystemC elaborates once in a process, so such a job needs a process of its own making.
  bool is_clocked() const { return engine != Engine::kFast && engine != Engine::kOffline; }

  /// Whether its batches must carry them. Such a job is given the whole trace.
  bool needs_program_counters() const;

  /// Whether it gives the same counts, but for their hits, when repeats are left out of the trace.
  bool ignores_repeats() const;

  /// About how much memory it takes, apart from what opt and classification store of the trace.
  std::uint64_t memory_bytes() const;

  std::unique_ptr<Simulation> start(Repeats repeats = Repeats::kPresent) const;

 private:
  std::unique_ptr<Simulation> start_alone(const EventSink& on_event,
                                          Repeats repeats = Repeats::kPresent) const;
  std::unique_ptr<Simulation> start_among_levels(const EventSink& on_event) const;
};

}  // namespace dicecache
