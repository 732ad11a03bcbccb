#include "sim/cli/input_files.hpp"

#include <sys/stat.h>

#include <system_error>

#include "hw/base/error.hpp"
#include "sim/report/format.hpp"

namespace dicecache {

// Hard links need the first test, and files that do not exist yet the second.
bool same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  if (one.empty() || other.empty()) {
    return false;
  }
  std::error_code error;
  const auto resolved = [&](const std::filesystem::path& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return std::filesystem::equivalent(one, other, error) ||
         (resolved(one) == resolved(other) && !error);
}

void InputFiles::add(const std::filesystem::path& file, const std::string& role) {
  struct stat found{};
  if (stat(file.c_str(), &found) == 0 && !S_ISCHR(found.st_mode) && !S_ISSOCK(found.st_mode) &&
      !S_ISDIR(found.st_mode)) {
    roles_.try_emplace({found.st_dev, found.st_ino}, role);
  }
}

void InputFiles::protect_from(const std::string& option,
                              const std::filesystem::path& output) const {
  struct stat found{};
  if (stat(output.c_str(), &found) != 0) {
    return;
  }
  if (const auto input = roles_.find({found.st_dev, found.st_ino}); input != roles_.end()) {
    throw InputError(option + ": " + printable(output.string()) + " is " + input->second +
                     ", which would be lost; write somewhere else");
  }
}

}  // namespace dicecache
