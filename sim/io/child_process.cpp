#include "sim/io/child_process.hpp"

#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace dicecache {
namespace {

std::vector<char*> null_terminated(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) {
    pointers.push_back(word.data());
  }
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& variables) {
  std::vector<std::string> environment = variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view inherited = *entry;
    if (std::ranges::none_of(variables, [&](std::string_view variable) {
          return inherited.starts_with(variable.substr(0, variable.find('=') + 1));
        })) {
      environment.emplace_back(inherited);
    }
  }
  return environment;
}

}  // namespace

std::string ending_text(int wait_status) {
  const bool signaled = WIFSIGNALED(wait_status);
  std::string text = signaled ? "was ended by signal " : "exited with status ";
  text += std::to_string(signaled ? WTERMSIG(wait_status) : WEXITSTATUS(wait_status));
  return signaled ? text + " (" + strsignal(WTERMSIG(wait_status)) + ")" : text;
}

ChildProcess ChildProcess::spawn(std::vector<std::string> command, const SpawnSetup& setup) {
  std::vector<std::string> environment = environment_with(setup.variables);
  const std::vector<char*> words = null_terminated(command);
  const std::vector<char*> variables = null_terminated(environment);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const auto& [stream, number] :
       {std::pair{setup.input, STDIN_FILENO}, std::pair{setup.output, STDOUT_FILENO},
        std::pair{setup.errors, STDERR_FILENO}}) {
    if (stream != nullptr) {
      posix_spawn_file_actions_adddup2(&actions, stream->number(), number);
    }
  }
  if (!setup.folder.empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, setup.folder.c_str());
  }

  // The program ignores these, and a child would inherit that.
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  sigaddset(&restored, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);

  pid_t child = 0;
  const int failure = posix_spawnp(&child, command.front().c_str(), &actions, &attributes,
                                   words.data(), variables.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    errno = failure;
    throw_system_failure("cannot run " + command.front());
  }
  return ChildProcess(child);
}

ChildProcess ChildProcess::fork(const std::string& role, const std::function<void()>& work) {
  const pid_t child = ::fork();
  if (child < 0) {
    throw_system_failure("cannot start " + role);
  }
  if (child > 0) {
    return ChildProcess(child);
  }
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  try {
    work();
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  // Not exit(): the buffers and the cleanups of this copy belong to the parent.
  _exit(EXIT_SUCCESS);
}

int ChildProcess::wait() {
  while (id_ != 0 && waitpid(id_, &status_, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  return status_;
}

bool ChildProcess::has_ended() {
  if (id_ != 0 && waitpid(id_, &status_, WNOHANG) != 0) {
    id_ = 0;
  }
  return id_ == 0;
}

void ChildProcess::stop() {
  if (id_ != 0) {
    kill(id_, SIGKILL);
    wait();
  }
}

}  // namespace dicecache
