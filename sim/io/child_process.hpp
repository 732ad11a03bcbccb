#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "sim/io/descriptor.hpp"

namespace dicecache {

/// How a program's surroundings differ from those of this process.
struct SpawnSetup {
  /// The working folder.
  std::filesystem::path folder{};
  /// The standard streams.
  const Descriptor* input = nullptr;
  const Descriptor* output = nullptr;
  const Descriptor* errors = nullptr;
  /// Each is NAME=VALUE.
  std::vector<std::string> variables{};
};

/// "exited with status 1" or "was ended by signal 9 (Killed)", for a status of waitpid().
std::string ending_text(int wait_status);

/// A process that this one started. It is killed if it outlives this object.
class ChildProcess {
 public:
  ChildProcess() = default;
  ChildProcess(ChildProcess&& other) noexcept { *this = std::move(other); }
  ChildProcess& operator=(ChildProcess&& other) noexcept {
    std::swap(id_, other.id_);
    std::swap(status_, other.status_);
    return *this;
  }
  ~ChildProcess() { stop(); }

  /// Starts a program, which is looked up on the PATH unless its name has a slash. No shell is
  /// involved, so arguments stay text. Throws EnvironmentError.
  static ChildProcess spawn(std::vector<std::string> command, const SpawnSetup& setup = {});

  /// Runs `work` in a copy of this process, which dies with this one. The copy fails if `work`
  /// throws. `role` names it in the EnvironmentError of a fork that fails.
  static ChildProcess fork(const std::string& role, const std::function<void()>& work);

  /// Returns status().
  int wait();
  /// Does not wait.
  bool has_ended();
  /// Kills the process, unless it has ended.
  void stop();

  /// As waitpid() gives it, once the process has ended.
  int status() const { return status_; }

 private:
  explicit ChildProcess(pid_t id) : id_(id) {}

  /// 0 once it has been waited for.
  pid_t id_ = 0;
  int status_ = 0;
};

}  // namespace dicecache
