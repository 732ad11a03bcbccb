#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sim/cli/commands/command.hpp"
#include "sim/cli/options/several_values.hpp"

namespace dicecache {

/// What a command line asks for. It points into the commands that it was parsed against.
struct Invocation {
  /// Null when there is only `message` to print: the help or the version.
  const Command* command = nullptr;
  std::string message{};
  std::filesystem::path config_file{};
  std::vector<Assignment> assignments{};
  /// The words after --, for a command that takes a program.
  std::vector<std::string> program{};
};

/// `arguments` are without the program's name. Throws InputError.
Invocation parse_command_line(const std::vector<Command>& commands,
                              std::vector<std::string> arguments);

/// Throws the refusal as an InputError, which also names what takes several values, if any does.
[[noreturn]] void point_to_sweep(const Command& command, const SeveralValues& refusal);

/// The ways to type it. The long one is the last.
std::vector<std::string> flags_of(const Option& option);

}  // namespace dicecache
