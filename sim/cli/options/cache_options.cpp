#include <algorithm>

#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/settings.hpp"
#include "sim/cli/options/values.hpp"

namespace dicecache {
namespace {

void set_size(Settings& settings, const OptionValue& value) {
  settings.capacity.size_bytes = parse_size(value.text);
}

void set_sets(Settings& settings, const OptionValue& value) {
  settings.capacity.sets =
      static_cast<std::uint32_t>(parse_count(value.text, 1, CacheConfig::kMaxLines));
}

void set_ways(Settings& settings, const OptionValue& value) {
  const std::optional<unsigned> ways = parse_ways(value.text);
  settings.capacity.all_ways = !ways;
  settings.request.cache.ways = ways.value_or(1);
}

void set_hardware_ways(Settings& settings, const OptionValue& value) {
  settings.request.cache.ways =
      static_cast<unsigned>(parse_count(value.text, 1, CacheConfig::kMaxWays));
}

void set_line(Settings& settings, const OptionValue& value) {
  settings.request.cache.line_bytes = parse_line(value.text);
}

void set_address_bits(Settings& settings, const OptionValue& value) {
  settings.request.cache.address_bits = static_cast<unsigned>(parse_count(value.text, 1, 64));
}

void add_miss_cost(Settings& settings, const OptionValue& value) {
  settings.request.cache.miss_costs.add(parse_miss_cost(value.text));
}

void set_write(Settings& settings, const OptionValue& value) {
  settings.request.cache.write_through = parse_choice(value.text, {"back", "through"}) == 1;
}

template <bool Allocates>
void set_write_allocate(Settings& settings, const OptionValue& value) {
  const bool allocates = parse_switch(value.text) == Allocates;
  const std::string earlier = settings.origin_of({"write-allocate", "no-write-allocate"});
  if (!earlier.empty() && allocates != settings.request.cache.write_allocate) {
    throw InputError("this contradicts " + earlier + "; give only one");
  }
  settings.request.cache.write_allocate = allocates;
}

void add_policies(Settings& settings, const OptionValue& value) {
  const std::vector<std::string> spellings = Spec::split_list(value.text);
  if (spellings.empty()) {
    throw InputError("found " + quote(value.text) + "; name a policy, such as lru");
  }
  for (const std::string& spelling : spellings) {
    settings.policies.push_back(value.part(spelling));
  }
}

ParameterValue get_miss_costs(const RunSetup& run) {
  std::vector<std::string> regions;
  for (const MissCosts::Region& region : run.request.cache.miss_costs.regions()) {
    regions.push_back(to_hex(region.first) + "-" + to_hex(region.last) + "=" +
                      std::to_string(region.cost));
  }
  return regions;
}

ParameterValue get_sets(const RunSetup& run) { return std::uint64_t{run.request.cache.sets}; }

ParameterValue get_ways(const RunSetup& run) { return std::uint64_t{run.request.cache.ways}; }

ParameterValue get_line(const RunSetup& run) { return std::uint64_t{run.request.cache.line_bytes}; }

ParameterValue get_address_bits(const RunSetup& run) {
  return std::uint64_t{run.request.cache.address_bits};
}

ParameterValue get_write(const RunSetup& run) {
  return unless_empty(run.request.cache.write_through ? "through" : "");
}

ParameterValue get_no_write_allocate(const RunSetup& run) {
  return unless_off(!run.request.cache.write_allocate);
}

ParameterValue get_policies(const RunSetup& run) { return run.request.policies; }

}  // namespace

OptionGroup shape_options() {
  return {.title = "Cache",
          .options = {{.name = "size",
                       .placeholder = "BYTES",
                       .help = "Such as 32KiB (default: 32KiB if the ways allow, or 64 sets)",
                       .set = set_size,
                       .get = told_by_another,
                       .displaces = {"sets"}},
                      {.name = "sets",
                       .placeholder = "N",
                       .help = "In place of --size; a power of two, except on the fast engine",
                       .set = set_sets,
                       .get = get_sets,
                       .displaces = {"size"}},
                      {.name = "ways",
                       .placeholder = "K|full",
                       .help = "At most 64, except on the fast engine (default: 8)",
                       .set = set_ways,
                       .get = get_ways},
                      {.name = "line",
                       .placeholder = "BYTES",
                       .help = "A power of two (default: 64)",
                       .set = set_line,
                       .get = get_line},
                      {.name = "address-bits",
                       .placeholder = "N",
                       .help = "Sets the tag's width; a wider address is an error (default: 64)",
                       .set = set_address_bits,
                       .get = get_address_bits},
                      {.name = "miss-cost",
                       .placeholder = "FROM-TO=COST",
                       .help = "Such as 0x1000-0x1fff=10; may be repeated (1 elsewhere)",
                       .set = add_miss_cost,
                       .get = get_miss_costs,
                       .kind = OptionKind::kList,
                       .other_key = "miss-costs",
                       .takes_pairs = true}}};
}

OptionGroup hardware_shape_options() {
  OptionGroup group = shape_options();
  std::ranges::find(group.options, "sets", &Option::name)->help =
      "A power of two, in place of --size";
  Option& ways = *std::ranges::find(group.options, "ways", &Option::name);
  ways.placeholder = "K";
  ways.help = "From 1 to 64 (default: 8)";
  ways.set = set_hardware_ways;
  return group;
}

OptionGroup write_options() {
  return {.title = "Cache",
          .options = {{.name = "write",
                       .placeholder = "back|through",
                       .help = "When a write reaches memory (default: back)",
                       .set = set_write,
                       .get = get_write},
                      {.name = "write-allocate",
                       .help = "A write miss fetches the line (the default)",
                       .set = set_write_allocate<true>,
                       .get = told_by_another,
                       .kind = OptionKind::kSwitch,
                       .displaces = {"no-write-allocate"}},
                      {.name = "no-write-allocate",
                       .help = "A write miss goes straight to memory",
                       .set = set_write_allocate<false>,
                       .get = get_no_write_allocate,
                       .kind = OptionKind::kSwitch,
                       .displaces = {"write-allocate"}}}};
}

OptionGroup policy_options() {
  return {.title = "Replacement",
          .options = {{.name = "policy",
                       .placeholder = "A,B:x=1,...",
                       .help = "Those to compare; `dicecache policies` lists them",
                       .set = add_policies,
                       .get = get_policies,
                       .kind = OptionKind::kList,
                       .other_key = "policies",
                       .takes_pairs = true}}};
}

}  // namespace dicecache
