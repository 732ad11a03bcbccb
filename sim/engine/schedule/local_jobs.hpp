#pragma once

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "sim/core/batch_buffer.hpp"
#include "sim/engine/plan/planner.hpp"

namespace dicecache {

/// Jobs without a clock, on this process's threads. References are gathered into long stretches,
/// which the jobs serve while the next is being gathered, and repeats are dropped once for all.
class LocalJobs {
 public:
  LocalJobs(std::span<const Job* const> jobs, unsigned threads);
  ~LocalJobs() noexcept;
  LocalJobs(const LocalJobs&) = delete;
  LocalJobs& operator=(const LocalJobs&) = delete;

  void feed(Batch batch);
  void restart_counts();

  /// In the order of the jobs.
  std::vector<Outcome> finish();

 private:
  /// The references that some of the passes are given.
  struct Stream {
    /// None for the whole trace.
    std::optional<LineSplitter> filter{};
    /// The stream whose filter sees the trace. If that is another, this one filters the one before.
    std::size_t head = 0;
    BatchBuffer gathering;
    BatchBuffer serving;
  };

  struct Member {
    std::unique_ptr<SharedPass> pass;
    std::vector<std::size_t> jobs;
    std::size_t stream;
  };

  void gather(Batch batch);
  void start_serving();
  void finish_serving();
  void serve_all_gathered();
  template <class Act>
  void for_each_member(const Act& act);

  std::vector<Stream> streams_;
  std::vector<Member> members_;
  std::size_t jobs_;
  std::size_t gathered_ = 0;
  unsigned threads_;
  tbb::task_arena arena_;
  tbb::task_group serving_;
};

}  // namespace dicecache
