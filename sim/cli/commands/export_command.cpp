#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "hw/axi/config.hpp"
#include "hw/base/text.hpp"
#include "hw/policy/registry.hpp"
#include "sim/cli/commands/command.hpp"
#include "sim/cli/commands/hardware_options.hpp"
#include "sim/cli/options/values.hpp"
#include "sim/cli/reproduction.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/export/export_report.hpp"
#include "sim/export/module_name.hpp"
#include "sim/io/output_file.hpp"

namespace dicecache {
namespace {

struct ExportableDesign {
  const char* word;
  const char* module;
  bool is_cache = false;
  bool has_axi_front = false;
};

constexpr std::array<ExportableDesign, 3> kExportable = {
    {{.word = "unit", .module = "dc_policy_unit"},
     {.word = "cache", .module = "dc_cache", .is_cache = true},
     {.word = "axi-cache", .module = "dc_axi_cache", .is_cache = true, .has_axi_front = true}}};

void set_exported_design(Settings& settings, const OptionValue& value) {
  std::vector<std::string> words(kExportable.size());
  std::ranges::transform(kExportable, words.begin(), &ExportableDesign::word);
  settings.exporting.design = parse_choice(value.text, words);
}

void set_exported_name(Settings& settings, const OptionValue& value) {
  check_module_name(value.text);
  settings.exporting.name = value.text;
}

void set_exported_file(Settings& settings, const OptionValue& value) {
  if (value.text == "-") {
    throw InputError("found '-', but standard output shows how to instantiate it; name a file");
  }
  settings.exporting.out = value.text;
}

template <unsigned ExportSettings::* Field, unsigned Most>
void set_exported_bits(Settings& settings, const OptionValue& value) {
  settings.exporting.*Field = static_cast<unsigned>(parse_count(value.text, 1, Most));
}

std::vector<OptionGroup> export_options() {
  return hardware_options(
      {.title = "The file",
       .options = {{.name = "out",
                    .placeholder = "FILE",
                    .help = "The SystemVerilog file to write",
                    .set = set_exported_file,
                    .kind = OptionKind::kPath,
                    .letter = 'o'},
                   {.name = "top",
                    .placeholder = "unit|cache|axi-cache",
                    .help = "The replacement unit (the default), or a whole cache",
                    .set = set_exported_design},
                   {.name = "name",
                    .placeholder = "NAME",
                    .help = "Of the top module; it starts all others (default: FILE's)",
                    .set = set_exported_name},
                   {.name = "counter-bits",
                    .placeholder = "N",
                    .help = "The width of the counters (default: 32)",
                    .set = set_exported_bits<&ExportSettings::counter_bits, 64>},
                   {.name = "id-bits",
                    .placeholder = "N",
                    .help = "For axi-cache: the width of its IDs (default: 4)",
                    .set = set_exported_bits<&ExportSettings::id_bits, 32>}}});
}

std::string exported_name(const Settings& settings) {
  if (!settings.exporting.name.empty()) {
    return settings.exporting.name;
  }
  std::string name = settings.exporting.out.stem().string();
  std::ranges::replace(name, '-', '_');
  blaming(settings.origin_of({"out"}), [&] { check_module_name(name); });
  return name;
}

CacheConfig exported_cache(Settings settings, const ExportableDesign& design) {
  // The usual 64 would leave it no room for the Non-secure bit.
  if (design.has_axi_front && !settings.has("address-bits")) {
    settings.request.cache.address_bits = 32;
  }
  return resolve_cache(settings, Shapes::kHardware);
}

/// Without the spaces and line breaks that a spelling may have.
std::string exported_policy(const Settings& settings, const CacheConfig& cache) {
  if (settings.policies.empty()) {
    throw InputError("name the policy to export, as in --policy mark");
  }
  std::vector<std::string> policies = policies_with_rtl(settings, cache);
  for (std::string& policy : policies) {
    std::erase_if(policy, [](unsigned char letter) { return std::isspace(letter) != 0; });
  }
  if (policies.size() > 1) {
    throw InputError(
        fmt::format("{}: a file holds one policy, but there are {}; choose one, as in "
                    "--policy {}",
                    settings.origin_of({"policy"}), policies.size(), policies.front()));
  }
  return policies.front();
}

/// A config may have such keys, since it describes a whole cache.
void refuse_options_of_other_designs(const Settings& settings, const ExportableDesign& design) {
  for (const OptionGroup& group : {write_options(), overlap_options()}) {
    for (const Option& option : group.options) {
      if (!design.is_cache && settings.was_typed(option.name)) {
        throw InputError("--" + option.name + " concerns a whole cache; add --top cache");
      }
    }
  }
  if (!design.has_axi_front && settings.was_typed("id-bits")) {
    throw InputError("--id-bits concerns the cache with two AXI4 ports; add --top axi-cache");
  }
  if (design.has_axi_front && settings.was_typed("mshrs") && !settings.request.overlap.overlaps()) {
    throw InputError("--mshrs: axi-cache never blocks; give 1 to 8");
  }
}

/// The options of `run` that the design depends on.
std::string design_words(const ExportableDesign& design, const RunSetup& run) {
  std::vector<OptionGroup> groups = {policy_options(), hardware_shape_options(),
                                     generator_options()};
  if (design.is_cache) {
    groups.insert(groups.end(), {write_options(), overlap_options()});
  }
  return option_words(groups, run);
}

/// What the marked conditions of the RTL read below its top, as far as the model is sure of it.
verilog::Constants derived_constants(const ControllerConfig& config) {
  const PolicyInfo& info = find_policy(Spec(config.policy)).info;
  const auto policy = make_policy(config.policy, config.cache, config.rng);
  const bool is_guarded = !info.guide.empty();
  return {{"POLICY", '"' + (is_guarded ? info.guide : info.name) + '"'},
          {"GUARDED", is_guarded ? "1" : "0"},
          {"STATE_BITS", policy->state_bits_per_set() == 0 ? "0" : ""},
          {"MAX_RANGE", policy->traits().randomized ? "" : "1"}};
}

ExportRequest export_request(const Settings& settings) {
  const ExportableDesign& design = kExportable.at(settings.exporting.design);
  refuse_options_of_other_designs(settings, design);
  RunRequest run = settings.request;
  if (design.has_axi_front && !run.overlap.overlaps()) {
    run.overlap.mshrs = AxiCacheConfig{}.overlap.mshrs;
  }
  run.cache = exported_cache(settings, design);
  run.policies = {exported_policy(settings, run.cache)};
  const ControllerConfig config{run.cache, run.policies.front(), run.rng};
  ExportRequest request{.top = design.module,
                        .parameters = design.is_cache ? controller_parameters(config, run.overlap)
                                                      : replacement_unit_parameters(config),
                        .derived = derived_constants(config),
                        .name = exported_name(settings),
                        .program = "dicecache " DICECACHE_VERSION,
                        .command = fmt::format("dicecache export --top {}{}", design.word,
                                               design_words(design, {run, settings.source}))};
  const auto add_width = [&](const char* option, const char* parameter, unsigned bits) {
    if (bits != 0) {
      request.parameters.push_back({parameter, std::to_string(bits)});
      request.command += fmt::format(" --{} {}", option, bits);
    }
  };
  add_width("counter-bits", "COUNTER_BITS", settings.exporting.counter_bits);
  add_width("id-bits", "ID_BITS", design.has_axi_front ? settings.exporting.id_bits : 0);
  // Not the path that was given, so that the file is the same wherever it is written.
  request.command += fmt::format(" -o {}.sv", request.name);
  return request;
}

std::string run_export(const Settings& settings) {
  const std::filesystem::path& out = settings.exporting.out;
  if (out.empty()) {
    throw InputError("name the file to write, as in -o l1.sv");
  }
  const ExportRequest request = export_request(settings);
  InputFiles inputs = resolve_inputs(settings);
  for (const std::filesystem::path& source : rtl_sources()) {
    inputs.add(source, "a source of the RTL");
  }
  inputs.protect_from("--out", out);
  const ExportedDesign design = export_design(request);
  OutputFile file(out);
  file.write(design.text);
  file.commit();
  return settings.json ? export_json(request, design, out) : export_text(request, design, out);
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Write one design's RTL as a single file",
          .examples = {"dicecache export --policy mark --ways 8 --address-bits 32 -o l1_policy.sv",
                       "dicecache export --top cache --policy lru --size 2KiB --mshrs 2 -o l1.sv",
                       "dicecache export l1.yaml --policy mark --name dcache -o dcache.sv --json"},
          .takes_config = true,
          .groups = export_options(),
          .execute = run_export};
}

}  // namespace dicecache
