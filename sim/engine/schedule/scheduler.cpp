#include "sim/engine/schedule/scheduler.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <deque>

#include "sim/engine/schedule/local_jobs.hpp"
#include "sim/engine/schedule/read_ahead.hpp"
#include "sim/engine/schedule/worker.hpp"

namespace dicecache {
namespace {

/// Jobs that see each batch together: the clocked ones in worker processes, the others on threads.
class JobGroup {
 public:
  JobGroup(std::span<const Job> jobs, unsigned threads) : jobs_(jobs), shares_(threads + 1) {
    for (std::size_t clocked = 0; const Job& job : jobs) {
      shares_[job.is_clocked() ? clocked++ % threads : threads].push_back(&job);
    }
    for (std::size_t worker = 0; worker < threads && !shares_[worker].empty(); ++worker) {
      workers_.emplace_back(shares_[worker]);
    }
    local_ = std::make_unique<LocalJobs>(shares_.back(), threads);
  }

  void feed(Batch batch) {
    std::ranges::for_each(workers_, [batch](Worker& worker) { worker.feed(batch); });
    local_->feed(batch);
  }

  void restart_counts() {
    std::ranges::for_each(workers_, &Worker::restart_counts);
    local_->restart_counts();
  }

  /// In the order of the jobs.
  std::vector<Outcome> finish() {
    std::ranges::for_each(workers_, &Worker::end_input);
    std::vector<Outcome> outcomes(jobs_.size());
    const auto place = [&](const std::vector<const Job*>& share, const std::vector<Outcome>& done) {
      for (std::size_t turn = 0; turn < share.size(); ++turn) {
        outcomes[static_cast<std::size_t>(share[turn] - jobs_.data())] = done[turn];
      }
    };
    place(shares_.back(), local_->finish());
    for (std::size_t worker = 0; worker < workers_.size(); ++worker) {
      place(shares_[worker], workers_[worker].outcomes());
    }
    return outcomes;
  }

 private:
  std::span<const Job> jobs_;
  /// Each worker's, and last this process's.
  std::vector<std::vector<const Job*>> shares_;
  std::deque<Worker> workers_;
  std::unique_ptr<LocalJobs> local_;
};

/// How many of the first jobs fit in memory together; at least one.
std::size_t jobs_that_fit(std::span<const Job> jobs, std::uint64_t memory_bytes) {
  std::uint64_t used = 0;
  for (std::size_t count = 0; count < jobs.size(); ++count) {
    used += jobs[count].memory_bytes();
    if (used > memory_bytes && count > 0) {
      return count;
    }
  }
  return jobs.size();
}

bool any_needs_program_counters(std::span<const Job> jobs) {
  return std::ranges::any_of(jobs, &Job::needs_program_counters);
}

/// One pass for these jobs, which come after `outcomes` of `all_jobs` in all.
void run_pass(std::span<const Job> jobs, std::size_t all_jobs, FilteredTrace& filtered,
              const Schedule& schedule, Outcomes& outcomes) {
  const bool keeps_counters = any_needs_program_counters(jobs);
  ReferenceSource& origin = filtered.start_reading(keeps_counters);
  const InnerLevels& inner = filtered.levels();
  const unsigned threads = usable_threads(schedule.threads);
  JobGroup group(jobs, threads);
  // After the group, which forks: a thread that holds a lock then would leave it locked in a
  // worker.
  std::optional<ReadAhead> ahead;
  // Several jobs already run beside this thread, so on two cores a third would only be in the way.
  const bool reads_ahead = threads > (jobs.size() == 1 ? 1U : 2U);
  ReferenceSource& source = reads_ahead ? ahead.emplace(origin, keeps_counters) : origin;
  const unsigned batches_for_progress = std::ranges::any_of(jobs, &Job::is_clocked) ? 1 : 8;
  unsigned batches = 0;
  bool is_warming = inner.warmup() != 0;
  for (Batch batch = source.next(); !batch.empty(); batch = source.next()) {
    const auto mark = is_warming ? std::ranges::find(batch, RefKind::kEndOfWarmup, &Reference::kind)
                                 : batch.end();
    if (mark != batch.end()) {
      const auto warming = static_cast<std::size_t>(mark - batch.begin());
      group.feed(batch.first(warming));
      group.restart_counts();
      batch = batch.subspan(warming + 1);
      is_warming = false;
    }
    group.feed(batch);
    // The first batch is always told of, and then one in a few, as that takes a look at the clock.
    if (schedule.progress && batches++ % batches_for_progress == 0) {
      std::optional<double> done = source.fraction_read();
      if (done) {
        done = (static_cast<double>(outcomes.by_job.size()) +
                (*done * static_cast<double>(jobs.size()))) /
               static_cast<double>(all_jobs);
      }
      schedule.progress(inner.references(), done);
    }
  }
  const std::vector<Outcome> finished = group.finish();
  outcomes.by_job.insert(outcomes.by_job.end(), finished.begin(), finished.end());
}

}  // namespace

unsigned usable_threads(unsigned asked) {
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return asked == 0 ? cores : std::min(asked, cores);
}

Outcomes run_jobs(std::span<const Job> jobs, FilteredTrace& filtered, const Schedule& schedule) {
  if (jobs_that_fit(jobs, schedule.memory_bytes) < jobs.size()) {
    filtered.keep(any_needs_program_counters(jobs));
  }
  Outcomes outcomes;
  while (outcomes.by_job.size() < jobs.size()) {
    const std::span<const Job> rest = jobs.subspan(outcomes.by_job.size());
    run_pass(rest.first(jobs_that_fit(rest, schedule.memory_bytes)), jobs.size(), filtered,
             schedule, outcomes);
  }
  outcomes.references = filtered.levels().references();
  outcomes.instructions = filtered.levels().instructions();
  return outcomes;
}

}  // namespace dicecache
