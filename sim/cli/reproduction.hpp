#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/cli/commands/command.hpp"
#include "sim/report/run_summary.hpp"

// Says what a run was, from the options of its command.
namespace dicecache {

/// The options of `groups` as `run` has them, for a shell, with a space before each.
std::string option_words(const std::vector<OptionGroup>& groups, const RunSetup& run);

/// Tells the user the shell command that runs one policy and seed of `run` again. The command is
/// the last line, and needs no config file.
std::string reproduction(const Command& command, const RunSetup& run, const std::string& policy,
                         std::uint64_t seed);

/// `format` is the trace's, as given or detected.
RunSummary summarize(const Command& command, const RunSetup& run, const std::string& format,
                     RunReport report);

}  // namespace dicecache
