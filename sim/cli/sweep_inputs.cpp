#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "hw/base/text.hpp"
#include "sim/cli/input_files.hpp"
#include "sim/cli/sweep_draft.hpp"
#include "sim/cli/sweep_grid.hpp"
#include "sim/cli/tracing/traced_program.hpp"
#include "sim/sweep/grid/trace_folder.hpp"

namespace dicecache {
namespace {

class InputBuilder {
 public:
  InputBuilder(const Settings& settings, GridDraft& draft)
      : settings_(&settings), draft_(&draft), grid_(&draft.grid()) {}

  void build() {
    for (const OptionValue& trace : settings_->sweep.traces) {
      blaming(trace.origin, [&] { add_traces(trace); });
    }
    for (const OptionValue& workload : settings_->sweep.workloads) {
      add_workload(workload);
    }
    if (!settings_->source.cores.empty()) {
      std::vector<std::string> names(settings_->cores.size());
      std::ranges::transform(settings_->cores, names.begin(), &OptionValue::text);
      add_recorded({.name = join(names, " + "), .source = settings_->source});
    }
    if (!settings_->writing.program.empty()) {
      // The sweep gives it its file, once it has run the program.
      SweepInput input{.name = command_text(settings_->writing.program),
                       .source = settings_->source};
      input.source.trace = input.name;
      add_for_every_cache(input);
    }
  }

 private:
  void add_pair(const SweepInput& input, std::size_t cache) {
    const auto [place, is_new] =
        inputs_.try_emplace({input.is_trace(), input.name}, grid_->inputs.size());
    if (is_new) {
      grid_->inputs.push_back(input);
    }
    if (pairs_.emplace(place->second, cache).second) {
      grid_->pairs.push_back({place->second, cache});
      draft_->require_within_limit(designs_in_pairs_ += grid_->caches[cache].designs.size());
    }
  }

  void add_traces(const OptionValue& given) {
    const std::filesystem::path folder = settings_->path_of(given);
    if (std::error_code ignored; !is_directory(folder, ignored)) {
      add_trace(given);
      return;
    }
    const std::filesystem::path& out = settings_->sweep.out;
    if (same_file(folder, out)) {
      throw InputError(printable(given.text) +
                       " is also the folder of the results, which would be taken for traces; give "
                       "--out another, which may be inside it");
    }
    bool has_trace = false;
    for (const std::filesystem::path& name : names_in(folder)) {
      const OptionValue trace = given.part(given.text / name);
      // The results' own folder is not named, so that a second attempt writes what the first would.
      if (same_file(settings_->path_of(trace), out)) {
        continue;
      }
      SourceOptions source = settings_->source;
      source.trace = settings_->path_of(trace).string();
      if (const std::optional<std::string> reason =
              same_file(source.trace, settings_->config_file)
                  ? "it is the config"
                  : reason_to_leave_out(source, grid_->caches.front().config)) {
        grid_->files_left_out.push_back({trace.text, *reason});
      } else {
        add_trace(trace);
        has_trace = true;
      }
    }
    if (!has_trace) {
      throw InputError("found no trace in the folder " + printable(folder.string()));
    }
  }

  void add_trace(const OptionValue& trace) {
    SweepInput input{.name = trace.text, .source = settings_->source};
    input.source.trace = settings_->path_of(trace).string();
    if (!settings_->sweep.workloads.empty()) {
      input.source.length.reset();
    }
    add_recorded(input);
  }

  void add_recorded(const SweepInput& input) {
    for (const std::string& file : input.source.files()) {
      if (std::error_code ignored;
          file == "-" || is_other(std::filesystem::status(file, ignored))) {
        throw InputError("a sweep may read a trace several times, so " + printable(file) +
                         " cannot be a pipe; save it to a file");
      }
    }
    open_source(input.source, grid_->caches.front().config, {});
    add_for_every_cache(input);
  }

  void add_for_every_cache(const SweepInput& input) {
    for (std::size_t cache = 0; cache < grid_->caches.size(); ++cache) {
      add_pair(input, cache);
    }
  }

  void add_workload(const OptionValue& workload) {
    SweepInput input{.name = {}, .source = settings_->source};
    input.source.format.clear();
    input.source.radix.reset();
    input.source.skip = 0;
    input.source.columns = {};
    std::optional<std::string> first_objection;
    bool fits_any = false;
    for (std::size_t cache = 0; cache < grid_->caches.size(); ++cache) {
      const CacheConfig& config = grid_->caches[cache].config;
      const std::vector<std::string> spellings = expand_given(workload, config.ways);
      draft_->require_within_limit(spellings.size() * grid_->caches[cache].designs.size());
      for (const std::string& spelling : spellings) {
        input.name = input.source.workload = spelling;
        if (const auto objection = objection_to([&] { open_source(input.source, config, {}); })) {
          draft_->skip(spelling + " on the " + shape_text(config), *objection);
          first_objection = first_objection.value_or(*objection);
        } else {
          add_pair(input, cache);
          fits_any = true;
        }
      }
    }
    if (!fits_any) {
      throw InputError(workload.origin + ": " + first_objection.value_or("its range is empty"));
    }
  }

  const Settings* settings_;
  GridDraft* draft_;
  Grid* grid_;
  std::map<std::pair<bool, std::string>, std::size_t> inputs_;
  std::set<std::pair<std::size_t, std::size_t>> pairs_;
  std::uint64_t designs_in_pairs_ = 0;
};

}  // namespace

void add_sweep_inputs(const Settings& settings, GridDraft& draft) {
  InputBuilder(settings, draft).build();
}

}  // namespace dicecache
