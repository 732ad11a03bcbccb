#include <algorithm>

#include "hw/policy/registry.hpp"
#include "sim/cli/commands/command.hpp"
#include "sim/cli/commands/run_keys.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/values.hpp"
#include "sim/cli/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/report/format.hpp"
#include "sim/synth/synth_report.hpp"

namespace dicecache {
namespace {

void set_whole_controller(Settings& settings, const OptionValue& value) {
  settings.synth.whole_controller = parse_switch(value.text);
}

void ignore_in_config(Settings& /*settings*/, const OptionValue& value) {
  if (value.typed) {
    throw InputError("this concerns a simulation and not the hardware; leave it out");
  }
}

std::vector<OptionGroup> synth_options() {
  std::vector<OptionGroup> groups = {
      hardware_shape_options(),
      write_options(),
      policy_options(),
      {.title = "Replacement", .options = {option_named(chance_options(), "rng")}},
      {.title = "Synthesis",
       .options = {{.name = "whole-controller",
                    .help = "The controller with its arrays, not only the replacement unit",
                    .set = set_whole_controller,
                    .kind = OptionKind::kSwitch},
                   option_named(simulation_options(), "threads")}},
      overlap_options(),
      output_options()};
  return with_other_run_keys(std::move(groups), ignore_in_config);
}

bool lacks_rtl(const std::string& policy) {
  return is_opt(policy) || !find_policy(Spec(policy)).info.has_rtl;
}

std::vector<std::string> policies_with_rtl(const Settings& settings, const CacheConfig& cache) {
  std::vector<std::string> policies = resolve_policies(settings, cache);
  if (std::ranges::all_of(policies, lacks_rtl)) {
    throw InputError(settings.origin_of({"policy"}) + ": " + printable(policies.front()) +
                     " has no RTL; name a policy that has, such as mark");
  }
  for (const OptionValue& policy : settings.policies) {
    if (lacks_rtl(policy.text)) {
      print_remark("skipping " + printable(policy.text) + ", which has no RTL");
    }
  }
  std::erase_if(policies, lacks_rtl);
  return policies;
}

std::string run_synthesis(const Settings& settings) {
  const CacheConfig cache = resolve_cache(settings, Shapes::kHardware);
  const SynthRequest request{
      .cache = cache,
      .policies = policies_with_rtl(settings, cache),
      .rng = settings.request.rng,
      .top = settings.synth.whole_controller ? SynthTop::kController : SynthTop::kReplacementUnit,
      .threads = settings.request.threads,
      .adds_guides = true,
      .overlap = settings.request.overlap};
  if (settings.was_typed("mshrs") && !settings.synth.whole_controller) {
    throw InputError("--mshrs concerns the controller; add --whole-controller");
  }
  const std::vector<SynthResult> results = synthesize(request);
  return settings.json ? synth_json(request, results) : synth_table(request, results);
}

}  // namespace

Command synth_command() {
  return {.name = "synth",
          .summary = "Measure the area and clock rate of each policy's replacement unit",
          .examples = {"dicecache synth --policy mark,lru --ways 8 --address-bits 32",
                       "dicecache synth --policy mark --size 2KiB --ways 2 --whole-controller",
                       "dicecache synth l1.yaml --json"},
          .takes_config = true,
          .groups = synth_options(),
          .execute = run_synthesis};
}

}  // namespace dicecache
