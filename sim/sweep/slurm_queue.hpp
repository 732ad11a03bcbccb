#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/tool.hpp"

namespace dicecache {

struct QueuedJob {
  std::string id;
  /// Empty for the local one.
  std::string cluster;

  /// `arguments`, and the option that sends them to this job's cluster.
  std::vector<std::string> on_its_cluster(std::vector<std::string> arguments) const;
};

/// The line "ID" or "ID;CLUSTER" among whatever else `sbatch --parsable` printed.
std::optional<QueuedJob> job_named_in(const std::string& printed);

/// Slurm's commands. All are found before anything is submitted. Throws EnvironmentError.
class SlurmQueue {
 public:
  /// `clusters` are those that jobs may go to; none means the local one. This drops from the
  /// process's environment the variables that would change what the commands do to our jobs.
  explicit SlurmQueue(std::vector<std::string> clusters);

  /// How many of the `wanted` tasks one job array may have.
  std::uint64_t allowed_tasks(std::uint64_t wanted) const;

  /// `arguments` must ask for --parsable. After a failure the job may be in the queue all the same.
  QueuedJob submit(const std::vector<std::string>& arguments) const;

  /// Cancels `known`, and all other jobs whose script is in a folder of this name. Returns lines
  /// that say what became of them, or that this could not be found out.
  std::string withdraw(std::vector<QueuedJob> known, const std::string& folder_name) const;

 private:
  std::vector<QueuedJob> jobs_from(const std::string& folder_name,
                                   const std::string& cluster) const;

  static constexpr const char* kPackage = "slurm-client";

  Tool sbatch_{"sbatch", kPackage};
  Tool scancel_{"scancel", kPackage};
  Tool scontrol_{"scontrol", kPackage};
  Tool squeue_{"squeue", kPackage};
  std::vector<std::string> clusters_;
};

}  // namespace dicecache
