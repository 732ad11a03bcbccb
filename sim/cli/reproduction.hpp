#pragma once

#include <cstdint>
#include <string>

#include "sim/engine/run.hpp"
#include "sim/trace/open_source.hpp"

namespace dicecache {

/// Tells the user the shell command that runs one policy and seed of the request again. The command
/// is the last line, and needs no config file.
std::string reproduction(const RunRequest& request, const SourceOptions& source,
                         const std::string& policy, std::uint64_t seed);

}  // namespace dicecache
