#include "sim/sweep/slurm_queue.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <sstream>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

/// The number in "NAME   = 5" or "...,NAME=5" of `scontrol show config`.
std::optional<std::uint64_t> slurm_setting(const std::string& config, const std::string& name) {
  for (std::size_t at = config.find(name); at != std::string::npos;
       at = config.find(name, at + 1)) {
    const std::size_t digits = config.find_first_not_of(" =", at + name.size());
    std::uint64_t value = 0;
    if (digits != std::string::npos &&
        std::from_chars(&config[digits], config.data() + config.size(), value).ec == std::errc()) {
      return value;
    }
  }
  return std::nullopt;
}

bool is_job_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

void drop_interfering_variables() {
  // These two would make an array of the merge, and hold back its submission.
  std::vector<std::string> names = {"SBATCH_ARRAY_INX", "SBATCH_WAIT"};
  for (char* const* variable = environ; *variable != nullptr; ++variable) {
    // These are filters, which would hide our jobs, or spare them in silence.
    if (const std::string_view text = *variable;
        text.starts_with("SQUEUE_") || text.starts_with("SCANCEL_")) {
      names.emplace_back(text.substr(0, text.find('=')));
    }
  }
  for (const std::string& name : names) {
    unsetenv(name.c_str());
  }
}

std::vector<std::string> for_cluster(const std::string& cluster, std::vector<std::string> words) {
  if (!cluster.empty()) {
    words.push_back("--clusters=" + cluster);
  }
  return words;
}

}  // namespace

std::vector<std::string> QueuedJob::on_its_cluster(std::vector<std::string> arguments) const {
  return for_cluster(cluster, std::move(arguments));
}

std::optional<QueuedJob> job_named_in(const std::string& printed) {
  std::optional<QueuedJob> job;
  std::istringstream lines(printed);
  for (std::string line; std::getline(lines, line);) {
    if (const std::string id = line.substr(0, line.find(';')); is_job_number(id)) {
      job = {id, line.substr(std::min(line.size(), id.size() + 1))};
    }
  }
  return job;
}

SlurmQueue::SlurmQueue(std::vector<std::string> clusters) : clusters_(std::move(clusters)) {
  if (clusters_.empty()) {
    clusters_.emplace_back();
  }
  drop_interfering_variables();
}

std::uint64_t SlurmQueue::allowed_tasks(std::uint64_t wanted) const {
  // scontrol speaks to one cluster only.
  const bool names_one = clusters_.size() == 1 && clusters_.front() != "all";
  std::vector<std::string> arguments = for_cluster(names_one ? clusters_.front() : "", {});
  arguments.insert(arguments.end(), {"show", "config"});
  const std::string config = to_lower(scontrol_.run(arguments));

  std::uint64_t tasks = wanted;
  if (const auto size = slurm_setting(config, "maxarraysize")) {
    if (*size < 2) {
      throw EnvironmentError(fmt::format(
          "this cluster allows no job arrays (MaxArraySize is {}); submit the sweep with "
          "--shard I/N once for each I, then run it with --merge",
          *size));
    }
    tasks = std::min(tasks, *size - 1);
  }
  tasks = std::min(tasks, slurm_setting(config, "max_array_tasks").value_or(tasks));
  if (const auto jobs = slurm_setting(config, "maxjobcount")) {
    // Each task counts as a job, and so do the merge and the jobs of other users.
    tasks = std::min(tasks, *jobs / 2);
  }
  return std::max<std::uint64_t>(tasks, 1);
}

QueuedJob SlurmQueue::submit(const std::vector<std::string>& arguments) const {
  const std::string printed = sbatch_.run(arguments);
  const std::optional<QueuedJob> job = job_named_in(printed);
  if (!job) {
    throw EnvironmentError("sbatch printed no job number, but " + quote(printed));
  }
  return *job;
}

std::vector<QueuedJob> SlurmQueue::jobs_from(const std::string& folder_name,
                                             const std::string& cluster) const {
  // A script's path, then the number of its job or its whole array.
  std::istringstream lines(squeue_.run(for_cluster(
      cluster, {"--noheader", "--all", fmt::format("--user={}", getuid()), "--format=%o %F"})));
  std::vector<QueuedJob> jobs;
  for (std::string line; std::getline(lines, line);) {
    const std::string id = line.substr(line.rfind(' ') + 1);
    if (line.find(fmt::format("/{}/", folder_name)) != std::string::npos && is_job_number(id)) {
      jobs.push_back({id, cluster});
    }
  }
  return jobs;
}

std::string SlurmQueue::withdraw(std::vector<QueuedJob> known,
                                 const std::string& folder_name) const {
  std::vector<std::string> lines;
  for (const std::string& cluster : clusters_) {
    try {
      for (const QueuedJob& job : jobs_from(folder_name, cluster)) {
        if (std::ranges::count(known, job.id, &QueuedJob::id) == 0) {
          known.push_back(job);
        }
      }
    } catch (const EnvironmentError& failure) {
      lines.push_back(
          fmt::format("A job of this sweep may be in the queue, with its script in {}: {}",
                      folder_name, failure.what()));
    }
  }
  // The merge goes first, or the end of the array would start it.
  std::ranges::reverse(known);
  for (const QueuedJob& job : known) {
    try {
      scancel_.run(job.on_its_cluster({job.id}));
      lines.push_back(fmt::format("Job {} was cancelled", job.id));
    } catch (const EnvironmentError& failure) {
      lines.push_back(fmt::format("Job {} is still in the queue, as {}", job.id, failure.what()));
    }
  }
  return lines.empty() ? "The queue shows no job of this sweep" : join(lines, "\n");
}

}  // namespace dicecache
