#include "sim/rtl/artifact_cache.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <ctime>
#include <optional>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/io/digest.hpp"
#include "sim/io/scratch_folder.hpp"

// An entry is rtl-DIGEST.so or .o, and is built in ENTRY.build. Each has two bytes of the one lock
// file, at a place that its digest gives. Users share a lock on the first, which pruning needs
// alone; a builder also has the second. The locks belong to a descriptor, so they part threads as
// well as processes, and end with it however the process ends.
//
// Version 0.1.0 names an entry by 16 digits, locks ENTRY.lock to build it, and nothing to use it.
namespace dicecache {
namespace {

constexpr std::string_view kEntryPrefix = "rtl-";
constexpr std::string_view kBuildSuffix = ".build";
constexpr std::string_view kOldLockSuffix = ".lock";
constexpr const char* kLockFile = "rtl-locks";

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

std::uint64_t chosen_limit_bytes() {
  constexpr const char* kVariable = "DICECACHE_RTL_CACHE_MIB";
  std::uint32_t mebibytes = 512;
  if (const char* chosen = std::getenv(kVariable); chosen != nullptr && *chosen != '\0') {
    const std::string_view text = chosen;
    const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), mebibytes);
    if (status != std::errc{} || end != text.data() + text.size()) {
      throw InputError(fmt::format("{}: found {}; it must be a whole number of MiB, such as 512",
                                   kVariable, quote(text)));
    }
  }
  return std::uint64_t{mebibytes} << 20U;
}

/// The hexadecimal digits of PREFIX DIGITS .so or .o; empty for any other name.
std::string_view digits_of_entry(std::string_view name, std::string_view prefix) {
  const std::size_t dot = name.find_first_not_of("0123456789abcdef", prefix.size());
  if (!name.starts_with(prefix) || dot == std::string_view::npos ||
      (name.substr(dot) != ".so" && name.substr(dot) != ".o")) {
    return {};
  }
  return name.substr(prefix.size(), dot - prefix.size());
}

/// The first of an entry's two bytes; nothing if this is not an entry's name.
std::optional<off_t> lock_place(const std::filesystem::path& entry) {
  const auto digest = Digest::from_hex(digits_of_entry(entry.filename().native(), kEntryPrefix));
  return digest ? std::optional(static_cast<off_t>(digest->low >> 3U) * 2) : std::nullopt;
}

Descriptor open_locks(const std::filesystem::path& folder, int flags = O_RDWR | O_CREAT) {
  const std::string path = folder / kLockFile;
  return {open(path.c_str(), flags | O_CLOEXEC, 0666), path};
}

/// `command` is F_OFD_SETLK or F_OFD_SETLKW.
bool lock_byte(const Descriptor& locks, int command, short type, off_t place) {
  struct flock range{};
  range.l_type = type;
  range.l_whence = SEEK_SET;
  range.l_start = place;
  range.l_len = 1;
  while (fcntl(locks.number(), command, &range) != 0) {
    if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

/// Of the file itself, so a link is never ours.
std::optional<struct stat> status_if(const std::filesystem::path& path, mode_t type) {
  struct stat status{};
  const bool is_such = lstat(path.c_str(), &status) == 0 && (status.st_mode & S_IFMT) == type;
  return is_such ? std::optional(status) : std::nullopt;
}

std::filesystem::path with_suffix(std::filesystem::path entry, std::string_view suffix) {
  return entry.concat(suffix);
}

/// An entry of either version, or what there is of it.
struct StoredEntry {
  std::filesystem::path path;
  /// Nothing for one of version 0.1.0.
  std::optional<off_t> place;

  /// 0 if there is no file.
  std::uint64_t bytes() const {
    const auto status = status_if(path, S_IFREG);
    return status ? static_cast<std::uint64_t>(status->st_size) : 0;
  }

  /// In seconds and nanoseconds. Version 0.1.0 only reads an entry that it uses.
  std::pair<std::time_t, long> last_use() const {
    const auto status = status_if(path, S_IFREG);
    if (!status) {
      return {};
    }
    const std::pair written(status->st_mtim.tv_sec, status->st_mtim.tv_nsec);
    return place ? written : std::max(written, {status->st_atim.tv_sec, status->st_atim.tv_nsec});
  }

  /// Keeps its builders away, and its users of this version; nothing if one of them is there.
  std::optional<Descriptor> claim() const {
    if (place) {
      Descriptor locks = open_locks(path.parent_path());
      return lock_byte(locks, F_OFD_SETLK, F_WRLCK, *place) ? std::optional(std::move(locks))
                                                            : std::nullopt;
    }
    const std::string name = with_suffix(path, kOldLockSuffix);
    Descriptor lock(open(name.c_str(), O_RDWR | O_CLOEXEC | O_NOFOLLOW), name);
    return flock(lock.number(), LOCK_EX | LOCK_NB) == 0 ? std::optional(std::move(lock))
                                                        : std::nullopt;
  }

  /// Linux notes a reading of a file only once a day, so two days cover a day since the last use.
  bool may_be_in_unmarked_use() const {
    constexpr std::time_t kTwoDays = std::time_t{48} * 3600;
    return !place && std::time(nullptr) - last_use().first < kTwoDays;
  }

  /// With a claim.
  void remove(bool also_the_file) const {
    std::error_code ignored;
    if (status_if(with_suffix(path, kBuildSuffix), S_IFDIR)) {
      remove_all(with_suffix(path, kBuildSuffix), ignored);
    }
    if (also_the_file && status_if(path, S_IFREG)) {
      unlink(path.c_str());
    }
    if (!place && !status_if(path, S_IFREG)) {
      unlink(with_suffix(path, kOldLockSuffix).c_str());
    }
  }
};

/// Anything else in the folder is somebody else's.
std::vector<StoredEntry> stored_entries(const std::filesystem::path& folder) {
  constexpr std::size_t kOldDigits = 16;
  std::vector<StoredEntry> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder, error), end; !error && file != end;
       file.increment(error)) {
    const std::filesystem::path& path = file->path();
    const std::filesystem::path stem = folder / path.stem();
    if (path.extension() == kOldLockSuffix) {
      const auto lock = status_if(path, S_IFREG);
      if (lock && lock->st_size == 0 &&
          digits_of_entry(path.stem().native(), "").size() == kOldDigits) {
        entries.push_back({stem, std::nullopt});
      }
    } else if (lock_place(path)) {
      entries.push_back({path, lock_place(path)});
    } else if (path.extension() == kBuildSuffix && lock_place(stem) && !status_if(stem, S_IFREG)) {
      entries.push_back({stem, lock_place(stem)});
    }
  }
  return entries;
}

}  // namespace

ArtifactCache::ArtifactCache()
    : ArtifactCache(user_cache_folder() / "dicecache", chosen_limit_bytes()) {}

ArtifactCache::ArtifactCache(std::filesystem::path folder, std::uint64_t most_bytes)
    : folder_(std::move(folder)), most_bytes_(most_bytes) {
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) {
    throw EnvironmentError(
        fmt::format("cannot make {}: {}; set XDG_CACHE_HOME to a folder that can be written",
                    folder_.string(), error.message()));
  }
  uses_ = open_locks(folder_, O_RDONLY | O_CREAT);
}

std::filesystem::path ArtifactCache::use(const std::vector<std::string>& recipe,
                                         std::string_view extension) const {
  const std::filesystem::path entry =
      folder_ / fmt::format("{}{}{}", kEntryPrefix, Digest::of_texts(recipe).hex(), extension);
  // Either may fail in a folder that can only be read, whose entries still serve.
  lock_byte(uses_, F_OFD_SETLKW, F_RDLCK, lock_place(entry).value_or(0));
  utimensat(AT_FDCWD, entry.c_str(), nullptr, 0);
  return entry;
}

// An entry ends in the digest of all before it, which the linker and the loader ignore.
bool ArtifactCache::is_intact(const std::filesystem::path& entry) {
  try {
    const std::string contents = file_contents(entry);
    return contents.size() > Digest::kHexDigits &&
           contents.ends_with(
               Digest::of_text({contents.data(), contents.size() - Digest::kHexDigits}).hex());
  } catch (const EnvironmentError&) {
    return false;
  }
}

void ArtifactCache::provide(const std::filesystem::path& entry, const Maker& make) const {
  if (is_intact(entry)) {
    return;
  }
  const Descriptor locks = open_locks(folder_);
  if (locks.number() < 0 ||
      !lock_byte(locks, F_OFD_SETLKW, F_WRLCK, lock_place(entry).value_or(0) + 1)) {
    throw_system_failure(
        fmt::format("cannot write and lock {} (XDG_CACHE_HOME chooses another folder)",
                    (folder_ / kLockFile).string()));
  }
  if (is_intact(entry)) {
    return;
  }
  // A killed build leaves its files here. Its compiler may still run, so the folder inside is new.
  const std::filesystem::path site = with_suffix(entry, kBuildSuffix);
  std::error_code ignored;
  std::filesystem::remove_all(site, ignored);
  std::filesystem::create_directory(site, ignored);
  {
    const ScratchFolder scratch(site);
    const std::filesystem::path made = make(scratch.path());
    Descriptor::open(made, O_WRONLY | O_APPEND).write(Digest::of_file(made).hex());
    std::filesystem::rename(made, entry);
  }
  std::filesystem::remove_all(site, ignored);
}

void ArtifactCache::prune() const {
  const std::vector<StoredEntry> entries = stored_entries(folder_);
  std::vector<std::pair<std::pair<std::time_t, long>, const StoredEntry*>> by_use;
  std::uint64_t total = 0;
  for (const StoredEntry& entry : entries) {
    by_use.emplace_back(entry.last_use(), &entry);
    total += entry.bytes();
  }
  std::ranges::sort(by_use);
  for (const auto& [last_use, entry] : by_use) {
    if (const std::optional<Descriptor> claim = entry->claim()) {
      const std::uint64_t bytes = entry->bytes();
      entry->remove(total > most_bytes_ && entry->last_use() == last_use &&
                    !entry->may_be_in_unmarked_use());
      total -= std::min(total, bytes - std::min(bytes, entry->bytes()));
    }
  }
}

}  // namespace dicecache
