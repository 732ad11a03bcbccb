#pragma once

#include <string>
#include <string_view>

namespace dicecache {

/// Throws InputError if `head` starts a tar archive, naming the files whose headers it holds and a
/// command that runs the first. `path` is "-" for standard input.
void refuse_tar(std::string_view head, const std::string& path);

}  // namespace dicecache
