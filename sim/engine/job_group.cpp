#include "sim/engine/job_group.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <algorithm>

namespace dicecache {
namespace {

unsigned usable_threads(unsigned asked) {
  const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return asked == 0 ? cores : std::min(asked, cores);
}

}  // namespace

JobGroup::JobGroup(std::span<const Job> jobs, unsigned threads)
    : threads_(usable_threads(threads)), arena_(static_cast<int>(threads_)) {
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
  for (const std::size_t index : local_jobs_) {
    local_.push_back(jobs[index].start());
  }
}

template <class Act>
void JobGroup::for_each_local(const Act& act) {
  if (threads_ == 1 || local_.size() <= 1) {
    for (std::size_t index = 0; index < local_.size(); ++index) {
      act(index);
    }
    return;
  }
  arena_.execute([&] { tbb::parallel_for(std::size_t{0}, local_.size(), act); });
}

void JobGroup::feed(Batch batch) {
  for (const auto& worker : workers_) {
    worker->feed(batch);
  }
  for_each_local([&](std::size_t index) { local_[index]->feed(batch); });
}

void JobGroup::restart_counts() {
  for (const auto& worker : workers_) {
    worker->restart_counts();
  }
  for (const auto& simulation : local_) {
    simulation->restart_counts();
  }
}

std::vector<Outcome> JobGroup::finish() {
  for (const auto& worker : workers_) {
    worker->end_input();
  }
  std::vector<Outcome> outcomes(clocked_jobs_.size() + local_jobs_.size());
  for_each_local(
      [&](std::size_t index) { outcomes[local_jobs_[index]] = local_[index]->finish(); });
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
