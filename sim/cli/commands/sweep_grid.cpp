#include "sim/cli/commands/sweep_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "hw/base/text.hpp"
#include "hw/policy/registry.hpp"
#include "sim/cli/default_policies.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/engine/opt/cheapest_plan.hpp"
#include "sim/report/format.hpp"
#include "sim/sweep/grid/candidates.hpp"
#include "sim/sweep/grid/ranges.hpp"
#include "sim/sweep/grid/trace_folder.hpp"
#include "sim/sweep/output/worst_case.hpp"
#include "sim/sweep/store/folder.hpp"

namespace dicecache {
namespace {

/// Finding that a combination cannot exist takes time too, so those have a limit of their own.
constexpr std::uint64_t kMostSkips = 100'000;

/// Nothing if `action` throws no InputError.
template <class Action>
std::optional<std::string> objection_to(const Action& action) {
  try {
    action();
    return std::nullopt;
  } catch (const InputError& error) {
    return error.what();
  }
}

std::vector<std::string> expand_given(const OptionValue& spelling, unsigned ways) {
  return blaming(spelling.origin, [&] { return expand_spelling(spelling.text, ways); });
}

bool is_registered(std::string_view name) {
  return std::ranges::any_of(registered_policies(),
                             [&](const PolicyEntry& entry) { return entry.info.name == name; });
}

bool stands_for_all(const OptionValue& policy) {
  return to_lower(trim(policy.text)) == "all" && !is_registered("all");
}

/// A policy that fits no number of ways is a mistake, and not a combination to skip.
void require_possible(const OptionValue& policy) {
  if (stands_for_all(policy)) {
    return;
  }
  if (policy.text.find_first_not_of("0123456789k") == std::string::npos &&
      !is_registered(policy.text)) {
    throw InputError(policy.origin + ": found " + quote(policy.text) +
                     " where a policy belongs; put bars between an option's values, as in "
                     "bookmarks=0|2|4");
  }
  std::optional<std::string> first_objection;
  for (unsigned turn = 0; turn < CacheConfig::kMaxWays; ++turn) {
    const unsigned ways = 1 + ((turn + CacheConfig{}.ways - 1) % CacheConfig::kMaxWays);
    const std::vector<std::string> spellings = expand_given(policy, ways);
    if (first_objection && spellings.size() > kMostSkips) {
      break;  // Too long to expand for every number of ways, and most of it cannot exist.
    }
    for (std::size_t index = 0; index < std::min<std::size_t>(spellings.size(), 8); ++index) {
      const auto objection =
          objection_to([&] { check_policy(spellings[index], {.sets = 1, .ways = ways}, {}); });
      if (!objection) {
        return;
      }
      first_objection = first_objection.value_or(*objection);
    }
  }
  throw InputError(policy.origin + ": " + first_objection.value_or("its range is always empty"));
}

class GridBuilder {
 public:
  GridBuilder(const Settings& settings, Shapes shapes) : settings_(&settings) {
    grid_.common = settings.request;
    grid_.extra_parameters = extra_parameters(run_parameters(sweep_options()));
    grid_.common.engine = settings.has("engine") ? settings.request.engine : Engine::kFast;
    grid_.searches = settings.policies.empty() && settings.sweep.budget.limits_anything();
    shapes_ = grid_.common.engine == Engine::kFast ? shapes : Shapes::kHardware;
  }

  Grid build() {
    const SweepSettings& lists = settings_->sweep;
    if (lists.traces.empty() && lists.workloads.empty()) {
      throw InputError(
          "there is nothing to simulate; give a config with traces or workloads, or --trace FILE");
    }
    if (!lists.sizes.empty() && !lists.sets.empty()) {
      throw InputError(settings_->origin_of({"sets"}) + ": give only size or sets");
    }
    if (const std::string origin = settings_->origin_of(trace_only_options());
        lists.traces.empty() && !origin.empty()) {
      throw InputError(origin + ": this describes a trace, and there is none; leave it out");
    }
    std::ranges::for_each(settings_->policies, require_possible);
    add_generators();
    add_caches();
    if (grid_.caches.empty()) {
      const Skipped& first = grid_.skipped.at(0);
      throw InputError("no combination can exist; for " + first.what + ": " + first.reason);
    }
    grid_.common.hierarchy = grid_.caches.front().hierarchy;
    for (const OptionValue& trace : lists.traces) {
      blaming(trace.origin, [&] { add_traces(trace); });
    }
    for (const OptionValue& workload : lists.workloads) {
      add_workload(workload);
    }
    RunRequest sample =
        grid_.request_for({grid_.pairs.data(), grid_.cache_of(grid_.pairs.front()).designs.data(),
                           grid_.common.first_seed});
    sample.seeds = grid_.common.seeds;
    check_request(sample);
    if (settings_->has("length") && !lists.traces.empty() && !lists.workloads.empty()) {
      print_remark(
          settings_->origin_of({"length"}) +
          ": this applies to the workloads alone; to shorten the traces, sweep them apart");
    }
    return std::move(grid_);
  }

 private:
  /// Why a policy is in the grid. Only one that was named is reported if it cannot exist.
  enum class Reason : std::uint8_t { kNamed, kOneOfAll, kForBudget };

  void skip(const std::string& what, const std::string& reason) {
    if (++skips_ > kMostSkips) {
      throw InputError(fmt::format(
          "more than the limit of {} combinations cannot exist, such as {}; narrow the ranges",
          with_commas(kMostSkips), what));
    }
    if (skipped_.insert(what).second) {
      grid_.skipped.push_back({what, reason});
    }
  }

  void require_within_limit(std::uint64_t designs) const {
    if (designs > RunRequest::kMaxRuns / grid_.common.seeds) {
      throw InputError(fmt::format(
          "the sweep has more than the limit of {} runs; take fewer values or seeds, or split it",
          with_commas(RunRequest::kMaxRuns)));
    }
  }

  void add_generators() {
    std::set<std::string> seen;
    for (const OptionValue& given : settings_->sweep.rngs) {
      for (const std::string& spelling : expand_given(given, 1)) {
        const RngConfig rng = blaming(given.origin, [&] { return RngConfig::parse(spelling); });
        if (seen.insert(rng.spelling()).second) {
          generators_.push_back(rng);
        }
      }
    }
    generators_.resize(std::max<std::size_t>(generators_.size(), 1));
    grid_.has_several_generators = generators_.size() > 1;
  }

  /// Calls `then` with each value of the list given to `one`, as `run` takes that option.
  template <class Then>
  void for_each_value(const char* name, const std::vector<OptionValue>& list, Settings& one,
                      const Then& then) {
    std::set<std::string> seen;
    for (const OptionValue& value : list) {
      if (seen.insert(value.text).second) {
        blaming(value.origin, [&] { option_named(shape_options_, name).set(one, value); });
        then();
      }
    }
    if (list.empty()) {
      then();
    }
  }

  void add_caches() {
    const SweepSettings& lists = settings_->sweep;
    Settings one;
    one.request = settings_->request;
    const bool by_sets = !lists.sets.empty();
    for_each_value("line", lists.lines, one, [&] {
      for_each_value(by_sets ? "sets" : "size", by_sets ? lists.sets : lists.sizes, one,
                     [&] { for_each_value("ways", lists.ways, one, [&] { add_cache(one); }); });
    });
  }

  void add_cache(const Settings& one) {
    SweepCache cache;
    if (const auto objection = objection_to([&] {
          cache.config = resolve_cache(one, shapes_);
          cache.hierarchy = resolve_hierarchy(*settings_, cache.config);
          check_request(
              {.cache = cache.config, .policies = {"opt"}, .engine = grid_.common.engine});
        })) {
      const auto& [bytes, sets, all_ways] = one.capacity;
      const std::string size = bytes ? size_text(*bytes) + " in " : "";
      skip(fmt::format("{}{} of {} lines", sets ? counted(*sets, "set") + " of " : size,
                       all_ways ? "one set" : counted(one.request.cache.ways, "way"),
                       size_text(one.request.cache.line_bytes)),
           *objection);
      return;
    }
    std::vector<std::string> defaults;
    if (settings_->policies.empty()) {
      defaults = default_policies(cache.config, {});
    }
    if (cache.hierarchy.is_inclusive()) {
      std::erase_if(defaults, is_opt);
    }
    std::set<std::string> seen;
    const auto add_each = [&](const std::vector<std::string>& policies, Reason reason) {
      for (const std::string& policy : policies) {
        if (seen.insert(to_lower(policy)).second) {
          add_designs(policy, reason, cache);
        }
      }
    };
    const unsigned ways = cache.config.ways;
    add_each(defaults, Reason::kNamed);
    for (const OptionValue& given : settings_->policies) {
      if (stands_for_all(given)) {
        for (const PolicyEntry& entry : registered_policies()) {
          add_each({usual_spelling(entry.info, ways)}, Reason::kOneOfAll);
        }
        add_each({"opt"}, Reason::kOneOfAll);
        continue;
      }
      const std::vector<std::string> policies = expand_given(given, ways);
      if (policies.empty()) {
        skip(given.text + " at " + counted(ways, "way"), "its range is empty");
      }
      add_each(policies, Reason::kNamed);
    }
    if (grid_.searches && !cache.designs.empty()) {
      // No policy with options takes more ways, and their ranges would be long.
      add_each(every_candidate(std::min(ways, CacheConfig::kMaxWays)), Reason::kForBudget);
    }
    if (!cache.designs.empty()) {
      grid_.caches.push_back(std::move(cache));
    }
  }

  void add_designs(const std::string& policy, Reason reason, SweepCache& cache) {
    if (const auto obstacle = is_opt(policy) ? obstacle_to_opt(cache.config) : std::nullopt) {
      skip(fmt::format("opt at {}", counted(cache.config.ways, "way")), *obstacle);
      return;
    }
    bool has_design = false;
    for (const RngConfig& rng : generators_) {
      const RunRequest request{.cache = cache.config,
                               .policies = {policy},
                               .rng = rng,
                               .engine = grid_.common.engine,
                               .hierarchy = cache.hierarchy};
      if (const auto objection = objection_to([&] { check_request(request); })) {
        if (reason == Reason::kNamed) {
          skip(fmt::format("{}{} at {}", policy,
                           grid_.has_several_generators ? " on " + rng.spelling() : "",
                           counted(cache.config.ways, "way")),
               *objection);
        }
        continue;
      }
      Design design{.policy = policy, .rng = rng, .is_for_budget = reason == Reason::kForBudget};
      if (!is_opt(policy)) {
        const PolicyProfile profile = profile_of(policy, cache.config, rng);
        design.randomized = profile.traits.randomized;
        design.state_bits_per_set = profile.state_bits_per_set;
        design.state_bits_shared = profile.state_bits_shared;
        design.state_bits =
            design.state_bits_per_set +
            ((design.state_bits_shared + cache.config.sets - 1) / cache.config.sets);
      }
      if (design.is_for_budget && !may_fit(design, cache, settings_->sweep.budget)) {
        count_untried(design, cache);
        continue;
      }
      design.is_twin = std::exchange(has_design, true) && !design.randomized;
      cache.designs.push_back(std::move(design));
      require_within_limit(++designs_);
    }
  }

  void count_untried(const Design& design, SweepCache& cache) const {
    const std::string obstacle = obstacle_to_guarantee(design, cache);
    const bool is_twin =
        !design.randomized && design.rng.spelling() != generators_.front().spelling();
    if (!obstacle.empty() && !is_twin &&
        settings_->sweep.budget.allows_state_bits(design.state_bits)) {
      ++cache.untried[obstacle];
    }
  }

  void add_pair(const SweepInput& input, std::size_t cache) {
    const auto [place, is_new] =
        inputs_.try_emplace({input.is_trace(), input.name}, grid_.inputs.size());
    if (is_new) {
      grid_.inputs.push_back(input);
    }
    if (pairs_.emplace(place->second, cache).second) {
      grid_.pairs.push_back({place->second, cache});
      require_within_limit(designs_in_pairs_ += grid_.caches[cache].designs.size());
    }
  }

  std::filesystem::path path_of(const OptionValue& trace) const {
    return (trace.typed ? "" : trace_folder(*settings_)) / trace.text;
  }

  void add_traces(const OptionValue& given) {
    if (std::error_code ignored; !is_directory(path_of(given), ignored)) {
      add_trace(given);
      return;
    }
    const std::filesystem::path& out = settings_->sweep.out;
    if (same_file(path_of(given), out)) {
      throw InputError(printable(given.text) +
                       " is also the folder of the results, which would be taken for traces; give "
                       "--out another, which may be inside it");
    }
    bool has_trace = false;
    for (const std::filesystem::path& name : names_in(path_of(given))) {
      const OptionValue trace = given.part(given.text / name);
      // The results' own folder is not named, so that a second attempt writes what the first would.
      if (same_file(path_of(trace), out)) {
        continue;
      }
      SourceOptions source = settings_->source;
      source.trace = path_of(trace).string();
      if (const std::optional<std::string> reason =
              same_file(source.trace, settings_->config_file)
                  ? "it is the config"
                  : reason_to_leave_out(source, grid_.caches.front().config)) {
        grid_.files_left_out.push_back({trace.text, *reason});
      } else {
        add_trace(trace);
        has_trace = true;
      }
    }
    if (!has_trace) {
      throw InputError("found no trace in the folder " + printable(path_of(given).string()));
    }
  }

  void add_trace(const OptionValue& trace) {
    SweepInput input{.name = trace.text, .source = settings_->source};
    const std::filesystem::path file = path_of(trace);
    input.source.trace = file.string();
    if (!settings_->sweep.workloads.empty()) {
      input.source.length.reset();
    }
    std::error_code ignored;
    if (trace.text == "-" || is_other(status(file, ignored))) {
      throw InputError("a sweep may read a trace several times, so " + printable(trace.text) +
                       " cannot be a pipe; save it to a file");
    }
    open_source(input.source, grid_.caches.front().config, {});
    for (std::size_t cache = 0; cache < grid_.caches.size(); ++cache) {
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
    for (std::size_t cache = 0; cache < grid_.caches.size(); ++cache) {
      const CacheConfig& config = grid_.caches[cache].config;
      const std::vector<std::string> spellings = expand_given(workload, config.ways);
      require_within_limit(spellings.size() * grid_.caches[cache].designs.size());
      for (const std::string& spelling : spellings) {
        input.name = input.source.workload = spelling;
        if (const auto objection = objection_to([&] { open_source(input.source, config, {}); })) {
          skip(spelling + " on the " + shape_text(config), *objection);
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
  Shapes shapes_ = Shapes::kAny;
  OptionGroup shape_options_ = shape_options();
  Grid grid_;
  std::vector<RngConfig> generators_;
  std::set<std::string> skipped_;
  std::map<std::pair<bool, std::string>, std::size_t> inputs_;
  std::set<std::pair<std::size_t, std::size_t>> pairs_;
  std::uint64_t skips_ = 0;
  std::uint64_t designs_ = 0;
  std::uint64_t designs_in_pairs_ = 0;
};

}  // namespace

std::filesystem::path trace_folder(const Settings& settings) {
  return settings.sweep.trace_folder.value_or(settings.config_file.parent_path());
}

Grid resolve_grid(const Settings& settings) {
  Grid grid = GridBuilder(settings, Shapes::kAny).build();
  const auto is_hardware = [](const SweepCache& cache) {
    return cache.config.has_hardware_shape();
  };
  if (settings.sweep.overwrite || settings.sweep.out.empty() ||
      std::ranges::all_of(grid.caches, is_hardware)) {
    return grid;
  }
  // Version 0.1.0 skipped the other shapes, and what it stored must still open.
  Grid stored;
  if (objection_to([&] { stored = GridBuilder(settings, Shapes::kHardware).build(); }) ||
      !SweepFolder::belongs_to(settings.sweep.out, stored)) {
    return grid;
  }
  print_remark(
      "the folder holds this sweep without the caches whose sets are no power of two; --overwrite "
      "adds them");
  return stored;
}

}  // namespace dicecache
