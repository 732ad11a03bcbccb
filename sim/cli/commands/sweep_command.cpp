#include <fcntl.h>
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "sim/cli/commands/command.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/progress/long_run_watch.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/cli/sweep_grid.hpp"
#include "sim/cli/tracing/program_recording.hpp"
#include "sim/io/scratch_folder.hpp"
#include "sim/io/shell.hpp"
#include "sim/io/standard_output.hpp"
#include "sim/report/format.hpp"
#include "sim/report/json_document.hpp"
#include "sim/report/text_table.hpp"
#include "sim/sweep/page/page.hpp"
#include "sim/sweep/slurm.hpp"
#include "sim/sweep/sweep.hpp"
#include "sim/trace/bytes/text_decoding.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kDefaultShards = 32;

/// The options of the command line but for those named, each as one word.
std::vector<std::string> typed_options(const Settings& settings,
                                       const std::set<std::string>& left_out) {
  std::vector<std::string> words;
  for (const auto& [option, text] : settings.typed) {
    if (!left_out.contains(option)) {
      words.push_back(fmt::format("--{}={}", option, text));
    }
  }
  return words;
}

std::string config_text(const std::filesystem::path& file) {
  if (!is_regular_file(file)) {
    return {};
  }
  std::string bytes = file_contents(file);
  try {
    return decode_text_start(bytes, file.string());
  } catch (const InputError&) {
    return bytes;
  }
}

ReportRequest report_request(const Settings& settings) {
  const SweepSettings& sweep = settings.sweep;
  ReportRequest request{
      .origin = {.version = DICECACHE_VERSION,
                 .config_file = settings.config_file.filename().string(),
                 .config = config_text(settings.config_file),
                 .options = typed_options(
                     settings, {"out", "overwrite", "json", "threads", "merge", "shards",
                                "shards-at-once", "sbatch", "trace-folder", "program-output"})},
      .budget = sweep.budget};
  request.facts.synthesis = sweep.synth || sweep.budget.area;
  if (settings.has("max-states")) {
    request.facts.max_states = settings.analysis.max_states;
  }
  request.facts.max_tail_states = settings.analysis.max_states;
  return request;
}

std::string grid_text(const Grid& grid, std::size_t most_skipped) {
  std::string text =
      fmt::format("{} on {} and {}, which take {}\n", counted(grid.count_runs(), "run"),
                  counted(grid.inputs.size(), "input"), counted(grid.caches.size(), "cache"),
                  counted(grid.count_simulations(), "simulation"));
  for (const Skipped& file : grid.files_left_out) {
    text += fmt::format("left out {}: {}\n", printable(file.what), printable(file.reason));
  }
  for (std::size_t index = 0; index < std::min(grid.skipped.size(), most_skipped); ++index) {
    const Skipped& skipped = grid.skipped[index];
    text += "skipped " + printable(skipped.what) + "\n" + wrapped(printable(skipped.reason), 4);
  }
  if (grid.skipped.size() > most_skipped) {
    text += fmt::format("skipped {} more, which --dry-run and results.json list\n",
                        with_commas(grid.skipped.size() - most_skipped));
  }
  return text;
}

std::string grid_json(const Grid& grid,
                      const nlohmann::ordered_json& more = nlohmann::ordered_json::object()) {
  nlohmann::ordered_json members = {{"runs", grid.count_runs()},
                                    {"simulations", grid.count_simulations()}};
  members.update(more);
  members["skipped"] = skipped_json(grid);
  return short_json_document(members);
}

/// All that can be refused without asking Slurm, so that it is before the folder is touched.
SlurmRequest slurm_request(const Settings& settings) {
  const SweepSettings& sweep = settings.sweep;
  const std::filesystem::path& config = settings.config_file;
  if (!config.empty() && !is_regular_file(config)) {
    throw InputError(
        fmt::format("the jobs need a copy of {}, so it cannot be a pipe; save it to a file",
                    printable(config.string())));
  }
  // The config's paths are given again, since its copy lies elsewhere. A job never overwrites:
  // the folder may by then belong to a later sweep.
  std::vector<std::string> command = {this_program().string(), "sweep",
                                      fmt::format("--out={}", sweep.out.string()),
                                      "--overwrite=false"};
  if (!config.empty()) {
    command.push_back(fmt::format(
        "--trace-folder={}", (std::filesystem::current_path() / settings.trace_folder()).string()));
  }
  std::ranges::copy(typed_options(settings, {"out", "overwrite", "trace-folder", "slurm", "sbatch",
                                             "shards", "shards-at-once", "json"}),
                    std::back_inserter(command));
  return {.command = command,
          .config_name = config.filename(),
          .config = config.empty() ? "" : file_contents(config),
          .folder = {},
          .shards = sweep.shards.value_or(kDefaultShards),
          .shards_at_once = sweep.shards_at_once,
          .threads = settings.request.threads,
          .sbatch = SbatchOptions(sweep.sbatch_options),
          .notice = print_remark};
}

std::string submit_sweep(const Settings& settings, SlurmRequest request, const Grid& grid,
                         const SweepFolder& folder) {
  request.folder = folder.slurm();
  request.shards = std::min(request.shards, grid.count_simulations());
  const SlurmJobs jobs = submit_to_slurm(request);
  if (settings.json) {
    return grid_json(
        grid,
        {{"shards", jobs.shards}, {"array_job", jobs.array_job}, {"merge_job", jobs.merge_job}});
  }
  return fmt::format("submitted job array {} of {}, and job {} to merge them; logs go to {}\n",
                     jobs.array_job, counted(jobs.shards, "shard"), jobs.merge_job,
                     printable(folder.slurm().string()));
}

// Straight from the file, which may be far too long to hold.
void print_file(const std::filesystem::path& file) {
  const StandardOutput output;
  Descriptor::open(file, O_RDONLY).read_blocks([&](std::string_view block) {
    output.write(block);
  });
}

void check_modes(const Settings& settings) {
  const SweepSettings& sweep = settings.sweep;
  // In a config it may wait for --slurm.
  for (const char* option : {"sbatch", "shards-at-once"}) {
    if (!sweep.slurm && !sweep.dry_run && settings.was_typed(option)) {
      throw InputError(fmt::format("--{} is for a sweep on a cluster; add --slurm", option));
    }
  }
  if ((sweep.slurm ? 1 : 0) + (sweep.merge ? 1 : 0) + (sweep.shard ? 1 : 0) > 1) {
    throw InputError("give only one of --slurm, --shard and --merge");
  }
  if ((sweep.slurm || sweep.merge || sweep.shard) && !settings.writing.program.empty()) {
    throw InputError(
        "the parts of a sweep must see the same references; `record` the program first");
  }
  if (!sweep.slurm && !sweep.merge && settings.was_typed("shards")) {
    throw InputError("--shards goes with --slurm or --merge; to run one part, write --shard I/N");
  }
  if (sweep.ranking == Ranking::kTail && settings.analysis.tail.empty()) {
    throw InputError("ranking by the tail needs a chance; add --tail 1e-9 or the like");
  }
  if (sweep.out.empty() && !sweep.dry_run) {
    throw InputError("the results need a folder; give --out DIR");
  }
}

Ranking ranking_of(const Settings& settings, const Grid& grid) {
  const HierarchyConfig& hierarchy = grid.common.hierarchy;
  const Ranking ranking = settings.sweep.ranking.value_or(
      hierarchy.has_levels() && !grid.weighs_misses() ? Ranking::kTime : Ranking::kMisses);
  if (ranking != Ranking::kMisses && ranking != Ranking::kTail && !hierarchy.is_reported()) {
    throw InputError(
        settings.origin_of({"rank-by"}) +
        ": that is a figure of a hierarchy; add a level, or --latency for a lone cache");
  }
  return ranking;
}

void protect_sweep_inputs(const Settings& settings, const Grid& grid) {
  if (settings.sweep.out.empty()) {
    return;
  }
  InputFiles inputs = resolve_inputs(settings);
  for (const SweepInput& input : grid.inputs) {
    inputs.add(input.source.trace, "the trace " + printable(input.name));
  }
  for (const std::filesystem::path& file : SweepFolder::files_at_risk(settings.sweep.out)) {
    inputs.protect_from(settings.origin_of({"out"}), file);
  }
}

std::string work_text(const Sweep::Work& work) {
  return fmt::format("simulated {}, reused {}\n", with_commas(work.simulated),
                     with_commas(work.reused));
}

RunRequest with_all_policies(const Grid& grid) {
  std::set<std::string> policies;
  for (const SweepCache& cache : grid.caches) {
    for (const Design& design : cache.designs) {
      policies.insert(design.policy);
    }
  }
  RunRequest request = grid.common;
  request.policies.assign(policies.begin(), policies.end());
  return request;
}

std::string run_sweep(const Settings& settings) {
  constexpr std::size_t kMostSkippedShown = 8;
  const SweepSettings& options = settings.sweep;
  check_modes(settings);
  const std::optional<SlurmRequest> slurm =
      options.slurm && !options.dry_run ? std::optional(slurm_request(settings)) : std::nullopt;
  Grid grid = resolve_grid(settings);
  grid.tail_chances = settings.analysis.tail;
  grid.ranking = ranking_of(settings, grid);
  grid.silicon = options.silicon;
  protect_sweep_inputs(settings, grid);
  if (options.dry_run) {
    return settings.json ? grid_json(grid) : grid_text(grid, grid.skipped.size());
  }
  const bool is_part = options.slurm || options.merge || options.shard;
  const SweepFolder folder(options.out, grid, options.overwrite,
                           is_part ? SweepFolder::Use::kPart : SweepFolder::Use::kWhole);
  // What a killed sweep left may be filling the disk. Parts leave drafts to the end of their merge,
  // since another part may have begun one and not yet claimed it.
  ScratchFolder::remove_abandoned();
  if (!is_part) {
    folder.remove_drafts();
  }
  const auto overview = [&] { return settings.json ? "" : grid_text(grid, kMostSkippedShown); };
  if (slurm) {
    return overview() + submit_sweep(settings, *slurm, grid, folder);
  }
  std::optional<ScratchFolder> recording;
  if (!settings.writing.program.empty()) {
    const Descriptor output = open_program_output(settings.writing.program_output);
    SourceOptions& source = grid.inputs.front().source;
    source.trace = recording.emplace().path() / "program.dice";
    record_program({.command = settings.writing.program, .output = &output, .source = source},
                   source.trace, "dice", false);
  }
  ProgressLine progress(ProgressLine::kAlsoInLogs);
  grid.common.notice = [&](const std::string& remark) { progress.remark(remark); };
  LongRunWatch long_run(with_all_policies(grid), progress);
  const Shard shard = options.shard.value_or(Shard{});
  Sweep sweep(grid, folder, shard,
              {.progress =
                   [&](std::uint64_t done, std::uint64_t total, double fraction) {
                     long_run.update(fraction);
                     progress.update(
                         [&] { return with_commas(done) + " of " + counted(total, "simulation"); },
                         fraction);
                   },
               .working = [&](const std::string& step) { progress.announce(step); },
               .remark = [&](const std::string& remark) { progress.remark(remark); }});
  if (options.merge && sweep.was_run_without_search()) {
    grid.drop_designs_for_budget();
    progress.remark(
        "only the usual policies were run; leave out --merge to try all that fit the budget");
  }
  std::string text = overview();
  if (options.merge) {
    sweep.require_all_shards(options.shards);
  } else if (const Sweep::Work work = sweep.simulate(); options.shard) {
    return settings.json
               ? grid_json(grid, {{"simulated", work.simulated}, {"reused", work.reused}})
               : fmt::format("shard {}/{}: {}", shard.index, shard.count, work_text(work));
  } else if (work.reused != 0) {
    text += work_text(work);
  }
  const ReportRequest request = report_request(settings);
  const std::string recommendations = sweep.report(request);
  if (!page_has_charts()) {
    progress.remark("report.html has no charts, because this program was built without Vega");
  }
  if (settings.json) {
    progress.erase();
    print_file(folder.json());
    return {};
  }
  const std::string budget = request.budget.text();
  return text + (budget.empty() ? "" : "\nWith " + budget + ":\n") + recommendations +
         fmt::format("\nWrote results.csv, designs.csv, results.json and report.html to {}\n",
                     printable(options.out.string()));
}

}  // namespace

Command sweep_command() {
  return {.name = "sweep",
          .summary = "Run a grid of inputs, caches and policies, and chart the trade-off",
          .examples = {"dicecache sweep configs/memory-vs-randomness.yaml --out results",
                       "dicecache sweep --trace app.din --size 4KiB..64KiB --ways 4,8 --out sizes",
                       "dicecache sweep grid.yaml --out big --slurm --sbatch time=30"},
          .takes_config = true,
          .takes_program = true,
          .groups = sweep_options(),
          .execute = run_sweep};
}

}  // namespace dicecache
