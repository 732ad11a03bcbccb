#pragma once

#include <optional>
#include <span>

#include "sim/engine/plan/job.hpp"
#include "sim/engine/run.hpp"
#include "sim/io/output_file.hpp"
#include "sim/io/scratch_folder.hpp"
#include "sim/io/tool.hpp"

namespace dicecache {

/// The event log and the waveform of a run. Jobs write into a scratch folder, and the user's files
/// appear when all went well.
class RunFiles {
 public:
  /// Fails now, not after a long run, if a file cannot be made. Points the jobs at their parts.
  RunFiles(const RunRequest& request, std::span<Job> jobs);

  void commit();

  /// The waveform alone, which is what a failed check is debugged with.
  void commit_wave();

 private:
  std::span<const Job> jobs_;
  std::optional<Tool> fst_converter_;
  std::optional<OutputFile> events_;
  std::optional<OutputFile> wave_;
  std::optional<ScratchFolder> scratch_;
};

}  // namespace dicecache
