#pragma once

#include <string>
#include <vector>

namespace dicecache {

/// What the user asks of sbatch, by --sbatch and by its SBATCH_* variables.
struct SbatchOptions {
  /// `options` are NAME or NAME=VALUE. Throws InputError for one that would break a sweep's jobs.
  explicit SbatchOptions(const std::vector<std::string>& options);

  /// For both jobs. Whatever follows them is read as an option of its own.
  std::vector<std::string> words;
  /// Where the jobs may go; empty for the local cluster.
  std::vector<std::string> clusters;
  /// Whether sbatch should wait for the end. That is not among `words`.
  bool waits = false;
};

}  // namespace dicecache
