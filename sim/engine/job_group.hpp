#pragma once

#include <tbb/task_arena.h>

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "sim/engine/job.hpp"
#include "sim/engine/worker.hpp"

namespace dicecache {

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
  template <class Act>
  void for_each_local(const Act& act);

  std::vector<std::size_t> clocked_jobs_;
  std::vector<std::size_t> local_jobs_;
  /// Worker w has clocked jobs w, w + workers, and so on.
  std::vector<std::unique_ptr<Worker>> workers_;
  std::vector<std::unique_ptr<Simulation>> local_;
  unsigned threads_;
  tbb::task_arena arena_;
};

}  // namespace dicecache
