#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "sim/sweep/sbatch_options.hpp"

namespace dicecache {

struct SlurmRequest {
  /// The program and its arguments, which each job runs from the current folder. An array task
  /// adds --shard=I/N, and the last job --merge and --shards=N.
  std::vector<std::string> command;
  /// The jobs get a file of this name and content as one more argument, unless the name is empty.
  std::filesystem::path config_name;
  std::string config;
  /// For the job scripts and their logs. It need not exist.
  std::filesystem::path folder;
  /// The most tasks wanted. The cluster may allow fewer.
  std::uint64_t shards = 1;
  /// The most that may run at a time.
  std::optional<std::uint64_t> shards_at_once;
  /// Cores for each task; 0 leaves that to the cluster.
  unsigned threads = 0;
  SbatchOptions sbatch;
  std::function<void(const std::string&)> notice;
};

struct SlurmJobs {
  std::string array_job;
  std::string merge_job;
  std::uint64_t shards = 0;
};

/// Submits a job array, and a job that merges once all its tasks have ended in any way.
/// Throws EnvironmentError, and has then cancelled its jobs, or says which may be left.
SlurmJobs submit_to_slurm(const SlurmRequest& request);

}  // namespace dicecache
