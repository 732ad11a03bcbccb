#include "sim/engine/schedule/scheduler.hpp"

#include <algorithm>

#include "sim/engine/schedule/job_group.hpp"
#include "sim/engine/schedule/read_ahead.hpp"

namespace dicecache {
namespace {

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
  JobGroup group(jobs, schedule.threads);
  // After the group, which forks: a thread that holds a lock then would leave it locked in a
  // worker.
  std::optional<ReadAhead> ahead;
  // Several jobs already run beside this thread, so on two cores a third would only be in the way.
  const bool reads_ahead = group.threads() > (jobs.size() == 1 ? 1 : 2);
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
