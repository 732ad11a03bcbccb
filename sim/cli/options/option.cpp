#include "sim/cli/options/option.hpp"

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/cli/options/config_keys.hpp"
#include "sim/cli/options/settings.hpp"

namespace dicecache {
namespace {

bool overrides(const Option& typed, const Option& in_file) {
  return typed.name == in_file.name || std::ranges::count(typed.displaces, in_file.name) != 0;
}

void assign(const Assignment& assignment, Settings& settings) {
  const Option& option = *assignment.option;
  for (const OptionValue& value : assignment.values) {
    blaming(value.origin, [&] {
      if (trim(value.text).empty()) {
        throw InputError("the value is empty; give one, or leave the option out");
      }
      if (option.kind != OptionKind::kList && value.text != assignment.values.front().text) {
        throw InputError("found both " + quote(assignment.values.front().text) + " and " +
                         quote(value.text) + "; give one value");
      }
      option.set(settings, value);
    });
    settings.origins.emplace(option.name, value.origin);
  }
}

}  // namespace

bool Option::has_key(const std::string& key) const {
  std::string plain = to_lower(key);
  std::ranges::replace(plain, '_', '-');
  return plain == name || (!plain.empty() && plain == other_key);
}

Option option_named(const OptionGroup& group, const std::string& name) {
  const auto found = std::ranges::find(group.options, name, &Option::name);
  return group.options.at(static_cast<std::size_t>(found - group.options.begin()));
}

Settings gather_settings(const std::vector<OptionGroup>& groups,
                         const std::vector<Assignment>& command_line,
                         const std::filesystem::path& config_file) {
  Settings settings;
  settings.config_file = config_file;
  if (!config_file.empty()) {
    for (const Assignment& in_file : read_config_keys(config_file, groups)) {
      if (std::ranges::none_of(command_line, [&](const Assignment& typed) {
            return overrides(*typed.option, *in_file.option);
          })) {
        assign(in_file, settings);
      }
    }
  }
  for (const Assignment& typed : command_line) {
    assign(typed, settings);
    settings.typed.insert(settings.typed.end(), typed.values.begin(), typed.values.end());
  }
  return settings;
}

}  // namespace dicecache
