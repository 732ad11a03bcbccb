#include "sim/engine/schedule/job_group.hpp"

#include <tbb/info.h>

#include <algorithm>

namespace dicecache {

unsigned usable_threads(unsigned asked) {
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return asked == 0 ? cores : std::min(asked, cores);
}

JobGroup::JobGroup(std::span<const Job> jobs, unsigned threads)
    : threads_(usable_threads(threads)) {
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    (jobs[index].is_clocked() ? clocked_jobs_ : local_jobs_).push_back(index);
  }
  const std::size_t workers = std::min<std::size_t>(threads_, clocked_jobs_.size());
  for (std::size_t worker = 0; worker < workers; ++worker) {
    std::vector<const Job*> share;
    for (std::size_t turn = worker; turn < clocked_jobs_.size(); turn += workers) {
      share.push_back(&jobs[clocked_jobs_[turn]]);
    }
    workers_.push_back(std::make_unique<Worker>(share));
  }
  std::vector<const Job*> local;
  local.reserve(local_jobs_.size());
  for (const std::size_t index : local_jobs_) {
    local.push_back(&jobs[index]);
  }
  local_ = std::make_unique<LocalJobs>(local, threads_);
}

void JobGroup::feed(Batch batch) {
  for (const auto& worker : workers_) {
    worker->feed(batch);
  }
  local_->feed(batch);
}

void JobGroup::restart_counts() {
  for (const auto& worker : workers_) {
    worker->restart_counts();
  }
  local_->restart_counts();
}

std::vector<Outcome> JobGroup::finish() {
  for (const auto& worker : workers_) {
    worker->end_input();
  }
  std::vector<Outcome> outcomes(clocked_jobs_.size() + local_jobs_.size());
  const std::vector<Outcome> local = local_->finish();
  for (std::size_t index = 0; index < local.size(); ++index) {
    outcomes[local_jobs_[index]] = local[index];
  }
  for (std::size_t worker = 0; worker < workers_.size(); ++worker) {
    std::size_t turn = worker;
    for (const Outcome& outcome : workers_[worker]->outcomes()) {
      outcomes[clocked_jobs_[turn]] = outcome;
      turn += workers_.size();
    }
  }
  return outcomes;
}

}  // namespace dicecache
