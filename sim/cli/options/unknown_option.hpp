#pragma once

#include <string>
#include <vector>

#include "sim/cli/options/option.hpp"

// What to tell someone who wrote a name that is not among a command's `groups`: the commands that
// have it, or else the nearest name.
namespace dicecache {

/// `flag` is as it was typed, with its dashes.
std::string unknown_flag(const std::string& flag, const std::vector<OptionGroup>& groups);

std::string unknown_key(const std::string& key, const std::vector<OptionGroup>& groups);

}  // namespace dicecache
