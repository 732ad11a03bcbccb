#pragma once

#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sim/cli/commands/command.hpp"

// For commands that take only some of run's options.
namespace dicecache {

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
