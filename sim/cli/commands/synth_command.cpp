#include "sim/cli/commands/command.hpp"
#include "sim/cli/commands/hardware_options.hpp"
#include "sim/cli/options/values.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/synth/synth_report.hpp"

namespace dicecache {
namespace {

void set_whole_controller(Settings& settings, const OptionValue& value) {
  settings.synth.whole_controller = parse_switch(value.text);
}

std::vector<OptionGroup> synth_options() {
  return hardware_options(
      {.title = "Synthesis",
       .options = {{.name = "whole-controller",
                    .help = "The controller with its arrays, not only the replacement unit",
                    .set = set_whole_controller,
                    .kind = OptionKind::kSwitch},
                   option_named(simulation_options(), "threads")}});
}

std::string run_synthesis(const Settings& settings) {
  const CacheConfig cache = resolve_cache(settings, Shapes::kHardware);
  ProgressLine line;
  const SynthRequest request{
      .cache = cache,
      .policies = policies_with_rtl(settings, cache),
      .rng = settings.request.rng,
      .top = settings.synth.whole_controller ? SynthTop::kController : SynthTop::kReplacementUnit,
      .threads = settings.request.threads,
      .adds_guides = true,
      .overlap = settings.request.overlap,
      .measures_generators = true,
      .on_progress = [&](const SynthProgress& progress) {
        line.announce(synth_progress_text(progress));
      }};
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
          .execute = run_synthesis,
          .for_several = "dicecache sweep --synth (with a trace or a workload)"};
}

}  // namespace dicecache
