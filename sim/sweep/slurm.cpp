#include "sim/sweep/slurm.hpp"

#include <fmt/format.h>

#include <array>
#include <csignal>

#include "hw/base/error.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/io/output_file.hpp"
#include "sim/io/shell.hpp"
#include "sim/sweep/slurm_queue.hpp"

namespace dicecache {
namespace {

struct JobScript {
  const char* file;
  const char* purpose;
  /// The name of its log as a pattern of sbatch, and the same as shell text.
  const char* log_pattern;
  const char* log_word;
  /// Shell text that follows the request's command.
  std::string last_words;
};

/// Slurm reads the whole path of a log as a pattern, its working folder included, and has no
/// escape that serves both % and backslash.
bool slurm_can_log_in(const std::filesystem::path& folder) {
  return folder.native().find_first_of("%\\") == std::string::npos;
}

std::string job_script_text(const JobScript& job, const std::filesystem::path& folder,
                            const std::vector<std::string>& command) {
  std::string text = fmt::format("#!/bin/sh\n# {}\n", job.purpose);
  if (!slurm_can_log_in(folder)) {
    text += fmt::format(
        "if [ -n \"$SLURM_JOB_ID\" ] && [ /dev/stdout -ef /dev/null ]; then\n"
        "  exec >{}/{} 2>&1\nfi\n",
        shell_word(folder.string()), job.log_word);
  }
  text +=
      fmt::format("cd {} || exit 3\nexec ", shell_word(std::filesystem::current_path().string()));
  bool has_threads = false;
  for (const std::string& word : command) {
    if (word == "--threads=0") {
      continue;  // All cores, which in a job are those it was given.
    }
    text += shell_word(word) + " ";
    has_threads = has_threads || word.starts_with("--threads=");
  }
  if (!has_threads) {
    // Not every cluster confines a job to its cores.
    text += "--threads=\"${SLURM_CPUS_ON_NODE:-1}\" ";
  }
  return text + job.last_words + "\n";
}

void write_job_file(const std::filesystem::path& path, const std::string& text) {
  std::error_code error;
  if (create_directories(path.parent_path(), error); error) {
    throw EnvironmentError(
        fmt::format("cannot make {}: {}", path.parent_path().string(), error.message()));
  }
  OutputFile file(path);
  file.write(text);
  file.commit();
}

/// While this lives, Ctrl-C ends only the tool that is running. That is a failure like any other,
/// after which the queue is put right.
class SurvivedSignals {
 public:
  SurvivedSignals() {
    // A handler, unlike SIG_IGN, is not handed on to the tool.
    struct sigaction survive{};
    survive.sa_handler = [](int) {};
    survive.sa_flags = SA_RESTART;
    for (std::size_t index = 0; index < kSignals.size(); ++index) {
      sigaction(kSignals[index], nullptr, &before_[index]);
      if (before_[index].sa_handler != SIG_IGN) {
        sigaction(kSignals[index], &survive, nullptr);
      }
    }
  }
  SurvivedSignals(const SurvivedSignals&) = delete;
  SurvivedSignals& operator=(const SurvivedSignals&) = delete;
  ~SurvivedSignals() {
    for (std::size_t index = 0; index < kSignals.size(); ++index) {
      sigaction(kSignals[index], &before_[index], nullptr);
    }
  }

 private:
  static constexpr std::array<int, 3> kSignals = {SIGINT, SIGTERM, SIGHUP};
  std::array<struct sigaction, kSignals.size()> before_{};
};

}  // namespace

SlurmJobs submit_to_slurm(const SlurmRequest& request) {
  const SbatchOptions& options = request.sbatch;
  const SlurmQueue queue(options.clusters);
  const std::uint64_t shards = queue.allowed_tasks(request.shards);

  const std::filesystem::path folder = std::filesystem::absolute(request.folder);
  // No other submission writes here, and the name tells this one's jobs in the queue.
  const std::filesystem::path own_folder = folder / fmt::format("jobs-{}", unique_suffix());
  std::vector<std::string> command = request.command;
  if (!request.config_name.empty()) {
    command.push_back(own_folder / "config" / request.config_name);
    write_job_file(command.back(), request.config);
  }
  const JobScript shard_script{
      "shard.sh", "Runs one shard of a sweep: as a task of a job array, or as `sh shard.sh I`.",
      "shard-%a.log", R"("shard-${1:-$SLURM_ARRAY_TASK_ID}.log")",
      fmt::format(R"(--shard="${{1:-$SLURM_ARRAY_TASK_ID}}/{}")", shards)};
  const JobScript merge_script{
      "merge.sh", "Merges the shards of a sweep, or names those that are missing.", "merge.log",
      "merge.log", fmt::format("--merge --shards={}", shards)};
  for (const JobScript* job : {&shard_script, &merge_script}) {
    const std::string text = job_script_text(*job, folder, command);
    write_job_file(own_folder / job->file, text);
    write_job_file(folder / job->file, text);
  }

  // Of two options with one name sbatch takes the later, so the user's cannot replace `fixed`.
  const auto submit = [&](const JobScript& job, const std::string& name,
                          const std::vector<std::string>& fixed) {
    std::vector<std::string> arguments = {
        "--job-name=" + name,
        "--output=" +
            (slurm_can_log_in(folder) ? (folder / job.log_pattern).string() : "/dev/null")};
    if (request.threads != 0) {
      arguments.push_back(fmt::format("--cpus-per-task={}", request.threads));
    }
    arguments.insert(arguments.end(), options.words.begin(), options.words.end());
    arguments.insert(arguments.end(), fixed.begin(), fixed.end());
    arguments.insert(arguments.end(), {"--parsable", (own_folder / job.file).string()});
    return queue.submit(arguments);
  };

  std::optional<SurvivedSignals> survived(std::in_place);
  std::vector<QueuedJob> queued;
  try {
    const std::string limit =
        request.shards_at_once ? fmt::format("%{}", *request.shards_at_once) : "";
    const QueuedJob array =
        submit(shard_script, "dicecache", {fmt::format("--array=1-{}{}", shards, limit)});
    queued.push_back(array);
    std::vector<std::string> fixed = array.on_its_cluster({"--dependency=afterany:" + array.id});
    if (options.waits) {
      // The wait may be long, so it must be possible to end it.
      request.notice(fmt::format("submitted job array {}; waiting for its merge", array.id));
      survived.reset();
      fixed.emplace_back("--wait");
    }
    return {array.id, submit(merge_script, "dicecache-merge", fixed).id, shards};
  } catch (const EnvironmentError& failure) {
    const std::optional<QueuedJob> job = job_named_in(failure.what());
    if (job && !survived) {
      throw EnvironmentError(fmt::format("job {}, the merge, did not end well; see {}", job->id,
                                         (folder / merge_script.log_word).string()));
    }
    const char* which = queued.empty() ? "job array" : "merge job";
    throw EnvironmentError(fmt::format("cannot submit the {}: {}\n{}", which, failure.what(),
                                       queue.withdraw(queued, own_folder.filename())));
  }
}

}  // namespace dicecache
