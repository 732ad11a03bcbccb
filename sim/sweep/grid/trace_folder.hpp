#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sim/trace/open_source.hpp"

// Which files of a folder a sweep runs.
namespace dicecache {

/// The names of all that it holds, in order. Throws InputError.
std::vector<std::filesystem::path> names_in(const std::filesystem::path& folder);

/// Why `source.trace`, which was found in a folder, is left out; nothing if it is to run. A name
/// alone never decides, and a file with an ordinary name is always kept, so that a damaged trace
/// stops the sweep.
std::optional<std::string> reason_to_leave_out(SourceOptions source, const CacheConfig& cache);

}  // namespace dicecache
