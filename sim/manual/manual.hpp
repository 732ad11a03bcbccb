#pragma once

#include <string>
#include <vector>

#include "sim/cli/commands/command.hpp"

namespace dicecache {

/// dicecache(1), in roff.
std::string man_page(const std::vector<Command>& commands);

/// A script for bash, which needs no other package.
std::string bash_completion(const std::vector<Command>& commands);

}  // namespace dicecache
