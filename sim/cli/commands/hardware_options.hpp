#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "hw/policy/registry.hpp"
#include "sim/cli/commands/run_keys.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/progress/progress_line.hpp"
#include "sim/cli/resolve.hpp"
#include "sim/report/format.hpp"

// For the commands that build the RTL and simulate nothing.
namespace dicecache {

inline OptionGroup generator_options() {
  return {.title = "Replacement",
          .options = {option_named(chance_options(), "rng"),
                      option_named(chance_options(), "draw-bits")}};
}

/// Those of run that describe hardware, with the command's `own`. A config may have the others.
inline std::vector<OptionGroup> hardware_options(OptionGroup own) {
  return with_other_run_keys(
      {hardware_shape_options(), write_options(), policy_options(), generator_options(),
       std::move(own), overlap_options(), output_options()},
      [](Settings& /*settings*/, const OptionValue& value) {
        if (value.typed) {
          throw InputError("this concerns a simulation and not the hardware; leave it out");
        }
      });
}

inline bool lacks_rtl(const std::string& policy) {
  return is_opt(policy) || !find_policy(Spec(policy)).info.has_rtl;
}

/// The others are skipped with a remark. Throws InputError if none is left.
inline std::vector<std::string> policies_with_rtl(const Settings& settings,
                                                  const CacheConfig& cache) {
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

}  // namespace dicecache
