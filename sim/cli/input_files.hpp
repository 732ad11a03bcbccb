#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <string>
#include <utility>

namespace dicecache {

/// Whether two paths lead to one file or folder, which need not exist yet.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other);

/// The files that a command reads, and so must not write. It knows each under any name or link.
class InputFiles {
 public:
  /// `role` is such as "the trace". A device, or a file that is not there, has nothing to lose.
  void add(const std::filesystem::path& file, const std::string& role);

  /// Throws an InputError that blames `option`, if `output` is one of them.
  void protect_from(const std::string& option, const std::filesystem::path& output) const;

 private:
  std::map<std::pair<dev_t, ino_t>, std::string> roles_;
};

}  // namespace dicecache
