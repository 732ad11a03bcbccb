#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sim/cli/command.hpp"

// For commands that take only some of run's options.
namespace dicecache {

inline Option option_named(const OptionGroup& group, const std::string& name) {
  return *std::ranges::find(group.options, name, &Option::name);
}

/// Whether it came from the command line rather than a config.
inline bool was_typed(const Given& value) {
  return value.origin.starts_with("--") && value.origin.find(':') == std::string::npos;
}

/// Adds the rest of run's keys, each handled by `ignore`, so that run's configs serve.
/// Having no title hides them in the help.
inline std::vector<OptionGroup> with_other_run_keys(std::vector<OptionGroup> groups,
                                                    decltype(Option::set) ignore) {
  std::set<std::string> taken;
  for (const OptionGroup& group : groups) {
    for (const Option& option : group.options) {
      taken.insert(option.name);
    }
  }
  OptionGroup ignored;
  for (const OptionGroup& group : run_command().groups) {
    for (Option option : group.options) {
      if (!taken.contains(option.name)) {
        option.set = ignore;
        ignored.options.push_back(std::move(option));
      }
    }
  }
  groups.push_back(std::move(ignored));
  return groups;
}

}  // namespace dicecache
