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
#include "sim/engine/fast/repeat_filter.hpp"
#include "sim/engine/joint/joint_simulation.hpp"
#include "sim/engine/schedule/crew.hpp"
#include "sim/engine/schedule/job.hpp"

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

  const std::vector<Crew>& crews() const { return crews_; }

 private:
  struct KindCounts {
    std::uint64_t writes = 0;
    std::uint64_t in_background = 0;

    static KindCounts of(Batch batch);
  };

  /// The references that some of the jobs are given.
  struct Stream {
    /// None for the whole trace.
    std::optional<RepeatFilter> filter{};
    /// Whether it filters the stream before it, and not the trace.
    bool follows_previous = false;
    BatchBuffer gathering;
    BatchBuffer serving;
    std::uint64_t repeats = 0;
    /// Of those, if a job is in a hierarchy.
    KindCounts repeats_by_kind{};

    void add_repeats(Outcome& outcome) const;
  };

  struct Member {
    std::unique_ptr<JointSimulation> simulation;
    std::size_t stream;
  };

  void gather(Batch batch);
  void start_serving();
  void finish_serving();
  void serve_all_gathered();
  template <class Act>
  void for_each_member(const Act& act);

  std::vector<Stream> streams_;
  std::vector<Crew> crews_;
  /// One for each crew.
  std::vector<Member> members_;
  std::size_t jobs_;
  std::size_t gathered_ = 0;
  bool counts_kinds_ = false;
  unsigned threads_;
  tbb::task_arena arena_;
  tbb::task_group serving_;
};

}  // namespace dicecache
