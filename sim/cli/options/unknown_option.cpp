#include "sim/cli/options/unknown_option.hpp"

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/cli/commands/command.hpp"

namespace dicecache {
namespace {

/// A group with no title holds options that the help does not show.
std::vector<Option> offered_options(const std::vector<OptionGroup>& groups) {
  std::vector<Option> options;
  for (const OptionGroup& group : groups) {
    if (!group.title.empty()) {
      options.insert(options.end(), group.options.begin(), group.options.end());
    }
  }
  return options;
}

template <class IsMeant>
std::string owners_or_nearest(const std::string& kind, const std::string& word,
                              const std::vector<std::string>& known, const IsMeant& is_meant) {
  std::vector<std::string> owners;
  for (const Command& command : all_commands()) {
    const auto is_meant_here = [&](const Option& option) { return is_meant(command, option); };
    if (std::ranges::any_of(offered_options(command.groups), is_meant_here)) {
      owners.push_back(command.name);
    }
  }
  if (owners.empty()) {
    return unknown_name(kind, word, known);
  }
  return "the " + kind + " " + quote(word) + " is for dicecache " + join(owners, ", ") +
         ". This command has: " + join(known, ", ");
}

}  // namespace

std::string unknown_flag(const std::string& flag, const std::vector<OptionGroup>& groups) {
  std::vector<std::string> known;
  for (const Option& option : offered_options(groups)) {
    known.push_back("--" + option.name);
  }
  known.emplace_back("--help");
  return owners_or_nearest(
      "option", flag, known,
      [&](const Command& /*command*/, const Option& option) { return flag == "--" + option.name; });
}

std::string unknown_key(const std::string& key, const std::vector<OptionGroup>& groups) {
  std::vector<std::string> known;
  for (const OptionGroup& group : groups) {
    for (const Option& option : group.options) {
      known.push_back(option.name);
    }
  }
  return owners_or_nearest("key", key, known, [&](const Command& command, const Option& option) {
    return command.takes_config && option.has_key(key);
  });
}

}  // namespace dicecache
