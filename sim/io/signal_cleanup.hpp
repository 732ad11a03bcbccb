#pragma once

#include <string>

namespace dicecache {

/// Has the file, or the folder of plain files, removed if SIGINT, SIGTERM, SIGHUP or SIGPIPE ends
/// the process, when no destructor runs. Best effort: only a few dozen paths are held at a time.
void remove_on_signal(const std::string& path);
void keep_on_signal(const std::string& path);

}  // namespace dicecache
