#include "sim/rtl/artifact_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <cerrno>
#include <cstdlib>

#include "hw/base/error.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/io/scratch_folder.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kDigestLength = 16;

std::string digest(std::string_view bytes) {
  return fmt::format("{:016x}", std::hash<std::string_view>{}(bytes));
}

// The XDG specification says to ignore a relative path.
std::filesystem::path user_cache_folder() {
  if (const char* chosen = std::getenv("XDG_CACHE_HOME"); chosen != nullptr && *chosen == '/') {
    return chosen;
  }
  if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
    return std::filesystem::absolute(home) / ".cache";
  }
  throw EnvironmentError("there is no folder for the compiled RTL; set XDG_CACHE_HOME or HOME");
}

/// The kernel lets go of the lock when the descriptor closes, however the process ends.
Descriptor take_lock(const std::string& path) {
  Descriptor lock(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666), path);
  if (lock.number() < 0) {
    throw_system_failure("cannot write " + path + " (XDG_CACHE_HOME chooses another folder)");
  }
  while (flock(lock.number(), LOCK_EX) != 0) {
    if (errno != EINTR) {
      throw_system_failure("cannot lock " + path + " (XDG_CACHE_HOME chooses another folder)");
    }
  }
  return lock;
}

}  // namespace

ArtifactCache::ArtifactCache() : folder_(user_cache_folder() / "dicecache") {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) {
    throw EnvironmentError(
        fmt::format("cannot make {}: {}; set XDG_CACHE_HOME to a folder that can be written",
                    folder_.string(), error.message()));
  }
}

std::filesystem::path ArtifactCache::entry(std::string_view recipe,
                                           std::string_view extension) const {
  return folder_ / digest(recipe).append(extension);
}

// An entry ends in the digest of all before it, which the linker and the loader ignore.
bool ArtifactCache::is_intact(const std::filesystem::path& entry) {
  try {
    const std::string contents = file_contents(entry);
    return contents.size() > kDigestLength &&
           contents.ends_with(digest({contents.data(), contents.size() - kDigestLength}));
  } catch (const EnvironmentError&) {
    return false;
  }
}

void ArtifactCache::provide(const std::filesystem::path& entry, const Maker& make) {
  if (is_intact(entry)) {
    return;
  }
  const Descriptor lock = take_lock(entry.string() + ".lock");
  if (is_intact(entry)) {
    return;
  }
  // A killed build leaves its files here. Its compiler may still run, so the folder inside is new.
  const std::filesystem::path site = entry.string() + ".build";
  std::error_code ignored;
  std::filesystem::remove_all(site, ignored);
  std::filesystem::create_directory(site, ignored);
  {
    const ScratchFolder scratch(site);
    const std::filesystem::path made = make(scratch.path());
    Descriptor::open(made, O_WRONLY | O_APPEND).write(digest(file_contents(made)));
    std::filesystem::rename(made, entry);
  }
  std::filesystem::remove_all(site, ignored);
}

}  // namespace dicecache
