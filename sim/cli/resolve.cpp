#include "sim/cli/resolve.hpp"

#include <algorithm>
#include <utility>

#include "sim/cli/default_policies.hpp"
#include "sim/cli/options/level_spelling.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/several_values.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/engine/opt/cheapest_plan.hpp"
#include "sim/report/format.hpp"
#include "sim/verilog/verilog_policy.hpp"

namespace dicecache {
namespace {

/// `first_seed` is far from any run's, so that no level draws as the studied cache does.
std::vector<LevelConfig> resolve_levels(const std::vector<OptionValue>& given,
                                        std::uint64_t first_seed, const CacheConfig& cache,
                                        RefFilter refs) {
  std::vector<LevelConfig> levels;
  levels.reserve(given.size());
  for (const OptionValue& value : given) {
    levels.push_back(blaming(value.origin, [&] {
      return LevelSpelling::parse(value.text, first_seed + levels.size()).beside(cache);
    }));
  }
  // A half needs no other where --refs leaves nothing for one.
  for (std::size_t index = 0; index < levels.size(); ++index) {
    if (index + 1 < levels.size() && !levels[index + 1].takes(levels[index].refs)) {
      ++index;
    } else if (levels[index].refs == refs) {
      levels[index].refs = RefFilter::kAll;
    }
  }
  return levels;
}

bool needs_model(const std::string& policy, const RunRequest& request) {
  return !is_opt(policy) && profile_of(policy, request.cache, request.rng).traits.needs_model();
}

}  // namespace

CacheConfig resolve_cache(const Settings& settings, Shapes allowed) {
  const bool has_many_ways = settings.request.cache.is_wide() || settings.capacity.all_ways;
  CacheConfig cache =
      blaming(has_many_ways ? settings.origin_of({"ways"}) : settings.origin_of({"size", "sets"}),
              [&] { return fit_capacity(settings.request.cache, settings.capacity, allowed); });
  blaming(settings.origin_of({"address-bits"}), [&] { cache.validate_as_model(); });
  return cache;
}

HierarchyConfig resolve_hierarchy(const Settings& settings, const CacheConfig& cache) {
  HierarchyConfig hierarchy = settings.request.hierarchy;
  hierarchy.inner = resolve_levels(settings.inner, bit(63), cache, settings.source.refs);
  hierarchy.outer = resolve_levels(settings.outer, bit(63) + bit(62), cache, settings.source.refs);
  if (const unsigned cores = settings.source.count_cores(); cores != 0) {
    hierarchy.spaces = AddressSpaces(cores, cache.address_bits);
  }
  const bool is_typed =
      settings.was_typed("inner") || settings.was_typed("outer") || settings.was_typed("core-ways");
  blaming(is_typed ? "" : printable(settings.config_file.string()),
          [&] { hierarchy.validate(cache); });
  return hierarchy;
}

std::vector<std::string> resolve_policies(const Settings& settings, const CacheConfig& cache) {
  settings.request.rng.validate();
  if (settings.policies.empty()) {
    return default_policies(cache, settings.request.rng, settings.machine_policy);
  }
  std::vector<std::string> policies;
  for (const OptionValue& policy : settings.policies) {
    taking_one("policy", policy.text, [&] {
      blaming(policy.origin, [&] { check_policy(policy.text, cache, settings.request.rng); });
    });
    policies.push_back(policy.text);
  }
  return policies;
}

void resolve_verilog(const Settings& settings) {
  std::vector<std::filesystem::path> files;
  files.reserve(settings.verilog.size());
  for (const OptionValue& file : settings.verilog) {
    files.push_back(settings.path_of(file));
  }
  use_verilog(std::move(files), print_remark);
}

void resolve_cores(Settings& settings) {
  for (const OptionValue& core : settings.cores) {
    settings.source.cores.push_back(settings.path_of(core));
  }
}

void require_use_of_verilog(const Settings& settings, const RunRequest& request) {
  if (settings.was_typed("verilog") && !uses_verilog(request)) {
    throw InputError("--verilog: no policy runs these files; add --policy verilog:top=MODULE");
  }
}

InputFiles resolve_inputs(const Settings& settings) {
  InputFiles inputs;
  if (!settings.verilog.empty()) {
    for (const std::filesystem::path& file : verilog_sources()->files_read()) {
      inputs.add(file, "a Verilog source");
    }
  }
  for (const std::string& trace : settings.source.files()) {
    inputs.add(trace == "-" ? "/dev/stdin" : trace, "the trace");
  }
  inputs.add(settings.config_file, "the config");
  for (const std::string& word : settings.writing.program) {
    // An argument may name its file after a sign, as in if=data.
    for (const std::string& file : {word, word.substr(word.find('=') + 1)}) {
      inputs.add(file, "the program or one of its arguments");
    }
  }
  if (!settings.writing.program.empty()) {
    inputs.add("/dev/stdin", "the program's input");
  }
  return inputs;
}

void resolve_program(Settings& settings) {
  if (settings.writing.program.empty()) {
    if (settings.was_typed("program-output")) {
      throw InputError("--program-output: there is no program; end the line with -- PROGRAM");
    }
    return;
  }
  std::vector<std::string> others = trace_only_options();
  std::erase(others, "skip");
  others.emplace_back("workload");
  for (const std::string& option : others) {
    if (settings.was_typed(option)) {
      throw InputError("--" + option +
                       ": the input is the program after --; leave one of them out");
    }
  }
  // A config's input gives way, as it does to --trace.
  if (settings.has_input()) {
    const SourceOptions given = std::exchange(settings.source, {});
    settings.source.refs = given.refs;
    settings.source.skip = settings.was_typed("skip") ? given.skip : 0;
    settings.source.length = settings.was_typed("length") ? given.length : std::nullopt;
    settings.sweep.traces.clear();
    settings.sweep.workloads.clear();
  }
  if (!settings.has("engine")) {
    settings.request.engine = Engine::kFast;
  }
  resolve_inputs(settings).protect_from(settings.origin_of({"program-output"}),
                                        settings.writing.program_output);
}

RunRequest resolve_request(const Settings& settings) {
  RunRequest request = settings.request;
  const bool may_choose_engine = !settings.has("engine") && request.engine == Engine::kSystemC;
  if (may_choose_engine && !request.hierarchy.option_beyond_hardware().empty()) {
    request.engine = Engine::kFast;
  }
  request.cache =
      resolve_cache(settings, request.engine == Engine::kFast ? Shapes::kAny : Shapes::kHardware);
  request.hierarchy = resolve_hierarchy(settings, request.cache);
  request.policies = resolve_policies(settings, request.cache);
  if (settings.policies.empty()) {
    keep_possible(request.policies, request.cache, request.hierarchy);
  }
  // A program's trace may be of any length, and opt's memory grows with it.
  if (settings.policies.empty() && !settings.writing.program.empty()) {
    std::erase_if(request.policies, is_opt);
  }
  request.policies = with_baseline(request.policies, request.cache);
  if (may_choose_engine && std::ranges::any_of(request.policies, [&](const std::string& policy) {
        return needs_model(policy, request);
      })) {
    request.engine = Engine::kFast;
  }
  if (const std::optional<std::string> obstacle = obstacle_to_opt(request.cache);
      obstacle && std::erase_if(request.policies, is_opt) != 0) {
    if (!settings.policies.empty()) {
      throw EnvironmentError(*obstacle);
    }
    print_remark(*obstacle);
  }
  require_use_of_verilog(settings, request);
  const InputFiles inputs = resolve_inputs(settings);
  inputs.protect_from(settings.origin_of({"events"}), request.events_file);
  inputs.protect_from(settings.origin_of({"wave"}), request.wave_file);
  inputs.protect_from(settings.origin_of({"cachegrind-out"}), settings.sites.cachegrind_file);
  if (same_file(request.events_file, request.wave_file)) {
    throw InputError(settings.origin_of({"wave"}) +
                     ": the events go to the same file; name one file for each");
  }
  blaming(printable(settings.config_file.string()), [&] { check_request(request); });
  return request;
}

OpenedSource resolve_source(const Settings& settings, const CacheConfig& cache,
                            const HierarchyConfig& hierarchy, const Notice& notice) {
  if (!settings.has_input()) {
    throw InputError(
        "there is nothing to simulate; give --trace FILE, or a workload such as "
        "--workload uniform:lines=600");
  }
  // A trace's faults name the trace, so only its place in a config adds anything.
  const bool names_itself = settings.was_typed("trace") && !settings.has("workload");
  SourceOptions source = settings.source;
  source.shortest_line = hierarchy.shortest_line();
  const bool is_trace = settings.has("trace");
  return taking_one(is_trace ? "trace" : "workload", is_trace ? source.trace : source.workload,
                    [&] {
                      return blaming(names_itself ? "" : settings.origin_of({"workload", "trace"}),
                                     [&] { return open_source(source, cache, notice); });
                    });
}

}  // namespace dicecache
