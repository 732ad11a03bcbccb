#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/plan/job.hpp"
#include "sim/engine/schedule/local_jobs.hpp"
#include "sim/engine/schedule/worker.hpp"

namespace dicecache {

/// How many threads there will be when so many are asked for; 0 is all cores.
unsigned usable_threads(unsigned asked);

/// Jobs that see each batch together, spread over the cores: the clocked ones in worker processes,
/// the others on threads.
class JobGroup {
 public:
  /// 0 threads is all cores.
  JobGroup(std::span<const Job> jobs, unsigned threads);

  unsigned threads() const { return threads_; }

  void feed(Batch batch);
  void restart_counts();

  /// In the order of the jobs.
  std::vector<Outcome> finish();

 private:
  std::vector<std::size_t> clocked_jobs_;
  std::vector<std::size_t> local_jobs_;
  /// Worker w has clocked jobs w, w + workers, and so on.
  std::vector<std::unique_ptr<Worker>> workers_;
  std::unique_ptr<LocalJobs> local_;
  unsigned threads_;
};

}  // namespace dicecache
