#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "sim/cli/options/option_value.hpp"

namespace dicecache {

struct Settings;

enum class OptionKind : std::uint8_t {
  kValue,
  kPath,    // in a config, relative to that file
  kList,    // may be repeated; in a config, a list or a map
  kSwitch,  // takes no value on the command line; in a config, true or false
};

/// One row of the table that serves the command line, the config file and the help.
struct Option {
  /// Without the dashes. It is also the key in a config.
  std::string name;
  /// What stands for the value in the help.
  std::string placeholder{};
  std::string help;
  /// Throws InputError for a bad value.
  void (*set)(Settings&, const OptionValue&) = nullptr;
  OptionKind kind = OptionKind::kValue;
  /// The config's keys, besides its own, that lose their say when this is on the command line.
  std::vector<std::string> displaces{};
  /// A second key for it in a config.
  std::string other_key{};

  /// Whether a config's key names it, in any letter case and with `_` or `-` between words.
  bool has_key(const std::string& key) const;
};

/// Options that commands take together, under one heading of the help.
struct OptionGroup {
  std::string title;
  std::vector<Option> options;
  /// Paragraphs for the end of the help.
  std::string notes{};
};

/// The group must have it.
Option option_named(const OptionGroup& group, const std::string& name);

/// All that the command line, or the config, says about one option.
struct Assignment {
  const Option* option;
  std::vector<OptionValue> values;
};

/// The settings from a command line over those from its config file, if it names one.
Settings gather_settings(const std::vector<OptionGroup>& groups,
                         const std::vector<Assignment>& command_line,
                         const std::filesystem::path& config_file);

}  // namespace dicecache
