#include "sim/engine/schedule/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/error.hpp"
#include "sim/engine/fast/vector_steps.hpp"
#include "sim/engine/schedule/job_group.hpp"
#include "sim/engine/schedule/read_ahead.hpp"
#include "sim/engine/schedule/spool.hpp"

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

/// The length of the start of the batch that holds `accesses` reads, writes and fetches.
std::size_t length_holding(Batch batch, std::uint64_t accesses) {
  std::size_t length = 0;
  while (accesses > 0) {
    accesses -= batch[length++].is_access() ? 1U : 0U;
  }
  return length;
}

/// One pass over the source for these jobs, which come after `outcomes` of `all_jobs` in all.
void run_pass(std::span<const Job> jobs, std::size_t all_jobs, ReferenceSource& origin,
              const Schedule& schedule, Outcomes& outcomes) {
  JobGroup group(jobs, schedule.threads);
  // After the group, which forks: a thread that holds a lock then would leave it locked in a
  // worker.
  std::optional<ReadAhead> ahead;
  // Several jobs already run beside this thread, so on two cores a third would only be in the way.
  const bool reads_ahead = group.threads() > (jobs.size() == 1 ? 1 : 2);
  ReferenceSource& source =
      reads_ahead ? ahead.emplace(origin, any_needs_program_counters(jobs)) : origin;
  std::uint64_t references = 0;
  for (Batch batch = source.next(); !batch.empty(); batch = source.next()) {
    const std::uint64_t before = references;
    references += source.gave_only_accesses() ? batch.size() : count_accesses(batch);
    if (before < schedule.warmup && schedule.warmup <= references) {
      const std::size_t warming = length_holding(batch, schedule.warmup - before);
      group.feed(batch.first(warming));
      group.restart_counts();
      batch = batch.subspan(warming);
    }
    group.feed(batch);
    if (schedule.progress) {
      std::optional<double> done = source.fraction_read();
      if (done) {
        done = (static_cast<double>(outcomes.by_job.size()) +
                (*done * static_cast<double>(jobs.size()))) /
               static_cast<double>(all_jobs);
      }
      schedule.progress(references, done);
    }
  }
  if (references <= schedule.warmup) {
    throw InputError(
        fmt::format("warmup is {}, but the input has only {} references, so none would be counted; "
                    "make it less",
                    schedule.warmup, references));
  }
  const std::vector<Outcome> finished = group.finish();
  outcomes.references = references;
  outcomes.instructions = source.instructions();
  outcomes.by_job.insert(outcomes.by_job.end(), finished.begin(), finished.end());
}

}  // namespace

Outcomes run_jobs(std::span<const Job> jobs, ReferenceSource& source, const Schedule& schedule) {
  const bool keeps_counters = any_needs_program_counters(jobs);
  source.prepare({.program_counters = keeps_counters, .warmup = schedule.warmup});
  Outcomes outcomes;
  if (jobs_that_fit(jobs, schedule.memory_bytes) == jobs.size()) {
    run_pass(jobs, jobs.size(), source, schedule, outcomes);
    return outcomes;
  }
  Spool spool(source, keeps_counters);
  while (outcomes.by_job.size() < jobs.size()) {
    const std::span<const Job> rest = jobs.subspan(outcomes.by_job.size());
    spool.rewind();
    run_pass(rest.first(jobs_that_fit(rest, schedule.memory_bytes)), jobs.size(), spool, schedule,
             outcomes);
  }
  return outcomes;
}

}  // namespace dicecache
