#include "hw/base/spec.hpp"
#include "hw/base/text.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/settings.hpp"
#include "sim/cli/options/values.hpp"

namespace dicecache {
namespace {

void set_size(Settings& settings, const OptionValue& value) {
  settings.size_bytes = parse_size(value.text);
}

void set_sets(Settings& settings, const OptionValue& value) {
  settings.sets = static_cast<std::uint32_t>(parse_count(value.text, 1, CacheConfig::kMaxLines));
}

void set_ways(Settings& settings, const OptionValue& value) {
  settings.request.cache.ways =
      static_cast<unsigned>(parse_count(value.text, 1, CacheConfig::kMaxWays));
}

void set_line(Settings& settings, const OptionValue& value) {
  const std::uint64_t bytes = parse_size(value.text);
  if (!is_power_of_two(bytes) || bytes > CacheConfig::kMaxLineBytes) {
    throw InputError("found " + quote(value.text) + "; it must be a power of two, at most 1 GiB");
  }
  settings.request.cache.line_bytes = static_cast<std::uint32_t>(bytes);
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
    settings.policies.push_back({.text = spelling, .origin = value.origin});
  }
}

}  // namespace

OptionGroup shape_options() {
  return {.title = "Cache",
          .options = {{.name = "size",
                       .placeholder = "BYTES",
                       .help = "Such as 32KiB (default: 32KiB if the ways allow, or 64 sets)",
                       .set = set_size,
                       .displaces = {"sets"}},
                      {.name = "sets",
                       .placeholder = "N",
                       .help = "A power of two, in place of --size",
                       .set = set_sets,
                       .displaces = {"size"}},
                      {.name = "ways",
                       .placeholder = "K",
                       .help = "From 1 to 64 (default: 8)",
                       .set = set_ways},
                      {.name = "line",
                       .placeholder = "BYTES",
                       .help = "A power of two (default: 64)",
                       .set = set_line},
                      {.name = "address-bits",
                       .placeholder = "N",
                       .help = "Sets the tag's width; a wider address is an error (default: 64)",
                       .set = set_address_bits},
                      {.name = "miss-cost",
                       .placeholder = "FROM-TO=COST",
                       .help = "Such as 0x1000-0x1fff=10; may be repeated (1 elsewhere)",
                       .set = add_miss_cost,
                       .kind = OptionKind::kList,
                       .other_key = "miss-costs"}}};
}

OptionGroup write_options() {
  return {.title = "Cache",
          .options = {{.name = "write",
                       .placeholder = "back|through",
                       .help = "When a write reaches memory (default: back)",
                       .set = set_write},
                      {.name = "write-allocate",
                       .help = "A write miss fetches the line (the default)",
                       .set = set_write_allocate<true>,
                       .kind = OptionKind::kSwitch,
                       .displaces = {"no-write-allocate"}},
                      {.name = "no-write-allocate",
                       .help = "A write miss goes straight to memory",
                       .set = set_write_allocate<false>,
                       .kind = OptionKind::kSwitch,
                       .displaces = {"write-allocate"}}}};
}

OptionGroup policy_options() {
  return {.title = "Replacement",
          .options = {{.name = "policy",
                       .placeholder = "A,B:x=1,...",
                       .help = "Those to compare; `dicecache policies` lists them",
                       .set = add_policies,
                       .kind = OptionKind::kList,
                       .other_key = "policies"}}};
}

}  // namespace dicecache
