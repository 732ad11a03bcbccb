#pragma once

#include <cstdint>
#include <string>

#include "sim/cli/commands/command.hpp"
#include "sim/report/run_summary.hpp"

// Says what a run was, from the options of its command.
namespace dicecache {

/// Tells the user the shell command that runs one policy and seed of `run` again. The command is
/// the last line, and needs no config file.
std::string reproduction(const Command& command, const RunSetup& run, const std::string& policy,
                         std::uint64_t seed);

/// `format` is the trace's, as given or detected.
RunSummary summarize(const Command& command, const RunSetup& run, const std::string& format,
                     RunReport report);

}  // namespace dicecache
