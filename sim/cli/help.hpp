#pragma once

#include <string>
#include <vector>

#include "sim/cli/commands/command.hpp"

// CLI11 lays its help out differently in each version, and newer ones rewrap tables and examples.
namespace dicecache {

std::string program_help(const std::vector<Command>& commands);
std::string command_help(const Command& command);

}  // namespace dicecache
