#include "sim/io/signal_cleanup.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <mutex>

namespace dicecache {
namespace {

struct PathToRemove {
  /// The process that must remove it; 0 for a free entry. A forked worker leaves it alone.
  std::atomic<pid_t> owner;
  std::array<char, PATH_MAX> path;
};

constinit std::array<PathToRemove, 32> paths_to_remove{};
std::mutex paths_mutex;

// Only system calls that are safe in a signal handler, which rules out opendir().
void empty_folder(const char* path) {
  const int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  alignas(dirent64) std::array<char, 4096> entries{};
  while (folder >= 0) {
    const ssize_t size = getdents64(folder, entries.data(), entries.size());
    if (size <= 0) {
      return;
    }
    for (ssize_t at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(entries.data() + at);
      unlinkat(folder, entry->d_name, 0);
      at += entry->d_reclen;
    }
  }
}

void remove_paths_and_end(int signal_number) {
  for (const PathToRemove& item : paths_to_remove) {
    if (item.owner == getpid() && unlink(item.path.data()) != 0) {
      empty_folder(item.path.data());
      rmdir(item.path.data());
    }
  }
  std::signal(signal_number, SIG_DFL);
  std::raise(signal_number);
}

void install_handlers() {
  for (const int signal_number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    // nohup, or a program that embeds this one, may have its own plans for the signal.
    if (const auto before = std::signal(signal_number, remove_paths_and_end); before != SIG_DFL) {
      std::signal(signal_number, before);
    }
  }
}

}  // namespace

void remove_on_signal(const std::string& path) {
  static std::once_flag installed;
  std::call_once(installed, install_handlers);
  const std::scoped_lock lock(paths_mutex);
  for (PathToRemove& item : paths_to_remove) {
    if (item.owner == 0 && path.size() < item.path.size()) {
      item.path[path.copy(item.path.data(), path.size())] = '\0';
      item.owner = getpid();
      return;
    }
  }
}

void keep_on_signal(const std::string& path) {
  const std::scoped_lock lock(paths_mutex);
  for (PathToRemove& item : paths_to_remove) {
    if (item.owner != 0 && path == item.path.data()) {
      item.owner = 0;
    }
  }
}

}  // namespace dicecache
