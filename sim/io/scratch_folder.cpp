#include "sim/io/scratch_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <string>

#include "sim/io/signal_cleanup.hpp"

namespace dicecache {
namespace {

constexpr const char* kScratchPrefix = "dicecache-";
constexpr const char* kScratchMark = ".dicecache-scratch";

std::filesystem::path temporary_root() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

/// A folder without the mark is somebody else's, and without locks nothing is known to be dead.
bool is_abandoned_scratch(const std::filesystem::path& folder) {
  struct stat found{};
  if (!folder.filename().string().starts_with(kScratchPrefix) ||
      lstat(folder.c_str(), &found) != 0 || !S_ISDIR(found.st_mode) || found.st_uid != geteuid()) {
    return false;
  }
  const std::filesystem::path file = folder / kScratchMark;
  const Descriptor mark(open(file.c_str(), O_WRONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK), file);
  return mark.number() >= 0 && flock(mark.number(), LOCK_EX | LOCK_NB) == 0;
}

}  // namespace

ScratchFolder::ScratchFolder() : ScratchFolder(temporary_root()) {}

ScratchFolder::ScratchFolder(const std::filesystem::path& parent) {
  std::string name = std::filesystem::absolute(parent) / kScratchPrefix;
  name += "XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw_system_failure("cannot make a scratch folder in " + parent.string());
  }
  path_ = name;
  remove_on_signal(name);
  // It gets its name once it is locked. If that fails, the folder is only never taken for dead.
  const std::filesystem::path unnamed = path_ / ".unlocked";
  mark_ =
      Descriptor(open(unnamed.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR), name);
  if (flock(mark_.number(), LOCK_EX | LOCK_NB) == 0) {
    static_cast<void>(std::rename(unnamed.c_str(), (path_ / kScratchMark).c_str()));
  }
}

void ScratchFolder::remove_abandoned() {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(temporary_root(), ignored)) {
    if (is_abandoned_scratch(entry.path())) {
      std::filesystem::remove_all(entry.path(), ignored);
    }
  }
}

ScratchFolder::~ScratchFolder() {
  // NFS cannot remove a folder that holds an open file.
  mark_ = {};
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  keep_on_signal(path_);
}

}  // namespace dicecache
