#include "sim/sweep/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <sstream>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/io/output_file.hpp"
#include "sim/io/shell.hpp"
#include "sim/io/tool.hpp"

namespace dicecache {
namespace {

constexpr const char* kSlurmPackage = "slurm-client";

bool is_long_option(std::string_view word, std::string_view name) {
  return word.substr(0, word.find('=')) == name;
}

/// The user's options, as sbatch takes them.
std::vector<std::string> sbatch_words(const std::vector<std::string>& options) {
  std::vector<std::string> words;
  for (const std::string& option : options) {
    const std::string word = option.starts_with("--") ? option : "--" + option;
    if (word.size() == 2 || word[2] == '-' || word[2] == '=') {
      throw InputError("--sbatch takes a long option of sbatch, such as time=10:00, not " +
                       quote(option));
    }
    if (is_long_option(word, "--array")) {
      throw InputError("--sbatch cannot set array; --shards sets the number of tasks");
    }
    for (const char* name : {"--wrap", "--test-only", "--quiet"}) {
      if (is_long_option(word, name)) {
        throw InputError(
            fmt::format("--sbatch cannot pass on {}: the sweep's jobs would not work", name));
      }
    }
    words.push_back(word);
  }
  return words;
}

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

std::uint64_t allowed_tasks(std::uint64_t wanted, const std::vector<std::string>& options) {
  std::vector<std::string> arguments;
  for (const std::string& option : options) {
    if (is_long_option(option, "--clusters") && option.find(',') == std::string::npos) {
      arguments = {option};
    }
  }
  arguments.insert(arguments.end(), {"show", "config"});
  const std::string config = to_lower(Tool("scontrol", kSlurmPackage).run(arguments));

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

void write_job_script(const JobScript& job, const std::filesystem::path& folder,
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
    has_threads = has_threads || is_long_option(word, "--threads");
  }
  if (!has_threads) {
    // Not every cluster confines a job to its cores.
    text += "--threads=\"${SLURM_CPUS_ON_NODE:-1}\" ";
  }
  OutputFile script(folder / job.file);
  script.write(text + job.last_words + "\n");
  script.commit();
}

struct QueuedJob {
  std::string id;
  /// Empty for the local one.
  std::string cluster;

  /// `arguments`, and the option that sends them to this job's cluster.
  std::vector<std::string> on_its_cluster(std::vector<std::string> arguments) const {
    if (!cluster.empty()) {
      arguments.push_back("--clusters=" + cluster);
    }
    return arguments;
  }
};

/// Finds the line "ID" or "ID;CLUSTER" among the warnings of `sbatch --parsable`.
QueuedJob queued_job(const std::string& printed) {
  QueuedJob job;
  std::istringstream lines(printed);
  for (std::string line; std::getline(lines, line);) {
    const std::string id = line.substr(0, line.find(';'));
    if (!id.empty() && id.find_first_not_of("0123456789") == std::string::npos) {
      job = {id, line.substr(std::min(line.size(), id.size() + 1))};
    }
  }
  if (job.id.empty()) {
    throw EnvironmentError("sbatch printed no job number, but " + quote(printed));
  }
  return job;
}

}  // namespace

SlurmJobs submit_to_slurm(const SlurmRequest& request) {
  const std::vector<std::string> options = sbatch_words(request.sbatch_options);
  const Tool sbatch("sbatch", kSlurmPackage);
  const Tool scancel("scancel", kSlurmPackage);
  const std::uint64_t shards = allowed_tasks(request.shards, options);

  const std::filesystem::path folder = std::filesystem::absolute(request.folder);
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw EnvironmentError(fmt::format("cannot make {}: {}", folder.string(), error.message()));
  }
  const JobScript shard_script{
      "shard.sh", "Runs one shard of a sweep: as a task of a job array, or as `sh shard.sh I`.",
      "shard-%a.log", R"("shard-${1:-$SLURM_ARRAY_TASK_ID}.log")",
      fmt::format(R"(--shard="${{1:-$SLURM_ARRAY_TASK_ID}}/{}")", shards)};
  const JobScript merge_script{
      "merge.sh", "Merges the shards of a sweep, or names those that are missing.", "merge.log",
      "merge.log", fmt::format("--merge --shards={}", shards)};
  write_job_script(shard_script, folder, request.command);
  write_job_script(merge_script, folder, request.command);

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
    arguments.insert(arguments.end(), options.begin(), options.end());
    arguments.insert(arguments.end(), fixed.begin(), fixed.end());
    arguments.insert(arguments.end(), {"--parsable", (folder / job.file).string()});
    return queued_job(sbatch.run(arguments));
  };

  const QueuedJob array = submit(shard_script, "dicecache", {fmt::format("--array=1-{}", shards)});
  try {
    const QueuedJob merge = submit(merge_script, "dicecache-merge",
                                   array.on_its_cluster({"--dependency=afterany:" + array.id}));
    return {array.id, merge.id, shards};
  } catch (const EnvironmentError& failure) {
    std::string outcome = "was cancelled";
    try {
      scancel.run(array.on_its_cluster({array.id}));
    } catch (const EnvironmentError& second) {
      outcome = fmt::format("is still in the queue, as {}", second.what());
    }
    throw EnvironmentError(fmt::format("cannot submit the merge job: {}\nJob array {} {}",
                                       failure.what(), array.id, outcome));
  }
}

}  // namespace dicecache
