#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sim/engine/plan/job.hpp"
#include "sim/engine/schedule/filtered_trace.hpp"

namespace dicecache {

struct Schedule {
  /// 0 is all cores.
  unsigned threads = 0;
  /// Jobs that do not fit in this together take turns, on a copy of the source in a scratch file.
  std::uint64_t memory_bytes = std::uint64_t{512} << 20U;
  ProgressCallback progress{};
};

struct Outcomes {
  /// Reads, writes and fetches in the source, warm-up included.
  std::uint64_t references = 0;
  std::vector<Outcome> by_job;
  /// After the warm-up, if the source tells.
  std::optional<std::uint64_t> instructions;
};

/// How many threads there will be when so many are asked for; 0 is all cores.
unsigned usable_threads(unsigned asked);

/// Throws InputError if the warm-up leaves nothing to count.
Outcomes run_jobs(std::span<const Job> jobs, FilteredTrace& filtered, const Schedule& schedule);

}  // namespace dicecache
