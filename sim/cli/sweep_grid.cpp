#include "sim/cli/sweep_grid.hpp"

#include <algorithm>

#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/cli/sweep_draft.hpp"
#include "sim/sweep/store/folder.hpp"

namespace dicecache {
namespace {

Grid build_grid(const Settings& settings, Shapes shapes) {
  const SweepSettings& lists = settings.sweep;
  const bool has_trace =
      !lists.traces.empty() || !settings.source.cores.empty() || !settings.writing.program.empty();
  if (!has_trace && lists.workloads.empty()) {
    throw InputError(
        "there is nothing to simulate; give a config with traces or workloads, or --trace FILE");
  }
  if (!lists.sizes.empty() && !lists.sets.empty()) {
    throw InputError(settings.origin_of({"sets"}) + ": give only size or sets");
  }
  if (const std::string origin = settings.origin_of(trace_only_options());
      !has_trace && !origin.empty()) {
    throw InputError(origin + ": this describes a trace, and there is none; leave it out");
  }
  GridDraft draft;
  Grid& grid = draft.grid();
  grid.common = settings.request;
  grid.extra_parameters = extra_parameters(run_parameters(sweep_options()));
  grid.common.engine = settings.has("engine") ? settings.request.engine : Engine::kFast;
  grid.searches = settings.policies.empty() && settings.sweep.budget.limits_anything();
  add_sweep_caches(settings, grid.common.engine == Engine::kFast ? shapes : Shapes::kHardware,
                   draft);
  if (grid.caches.empty()) {
    const Skipped& first = grid.skipped.at(0);
    throw InputError("no combination can exist; for " + first.what + ": " + first.reason);
  }
  grid.common.hierarchy = grid.caches.front().hierarchy;
  RunRequest named = grid.common;
  std::ranges::transform(settings.policies, std::back_inserter(named.policies), &OptionValue::text);
  require_use_of_verilog(settings, named);
  add_sweep_inputs(settings, draft);
  RunRequest sample =
      grid.request_for({grid.pairs.data(), grid.cache_of(grid.pairs.front()).designs.data(),
                        grid.common.first_seed});
  sample.seeds = grid.common.seeds;
  check_request(sample);
  if (settings.has("length") && !lists.traces.empty() && !lists.workloads.empty()) {
    print_remark(settings.origin_of({"length"}) +
                 ": this applies to the workloads alone; to shorten the traces, sweep them apart");
  }
  return std::move(grid);
}

}  // namespace

Grid resolve_grid(const Settings& settings) {
  Grid grid = build_grid(settings, Shapes::kAny);
  const auto is_hardware = [](const SweepCache& cache) {
    return cache.config.has_hardware_shape();
  };
  if (settings.sweep.overwrite || settings.sweep.out.empty() ||
      std::ranges::all_of(grid.caches, is_hardware)) {
    return grid;
  }
  // Version 0.1.0 skipped the other shapes, and what it stored must still open.
  Grid stored;
  if (objection_to([&] { stored = build_grid(settings, Shapes::kHardware); }) ||
      !SweepFolder::belongs_to(settings.sweep.out, stored)) {
    return grid;
  }
  print_remark(
      "the folder holds this sweep without the caches whose sets are no power of two; --overwrite "
      "adds them");
  return stored;
}

}  // namespace dicecache
