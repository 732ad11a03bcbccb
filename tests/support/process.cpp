#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <iterator>
#include <sstream>
#include <system_error>

#include "tests/support/temp_dir.hpp"

namespace dicecache::test {

Outcome run_process(std::vector<std::string> command, const ProcessSetup& setup) {
  const TempDir captured;
  const std::filesystem::path out = captured.write("out", "");
  const std::filesystem::path err = captured.write("err", "");
  std::vector<char*> argv;
  argv.reserve(command.size() + 1);
  for (std::string& word : command) {
    argv.push_back(word.data());
  }
  argv.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (!setup.folder.empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, setup.folder.c_str());
  }
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, setup.input.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(
      &actions, STDOUT_FILENO, (setup.output.empty() ? out : setup.output).c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, command.front().c_str(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (failure != 0 || waitpid(child, &status, 0) != child) {
    throw std::system_error(failure != 0 ? failure : errno, std::generic_category(),
                            command.front());
  }
  return {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          .out = captured.read("out"),
          .err = captured.read("err")};
}

Outcome run_dicecache(std::vector<std::string> arguments, const ProcessSetup& setup) {
  arguments.insert(arguments.begin(), DICECACHE_PROGRAM);
  return run_process(std::move(arguments), setup);
}

std::vector<std::string> words(const std::string& line) {
  std::istringstream stream(line);
  return {std::istream_iterator<std::string>(stream), std::istream_iterator<std::string>()};
}

}  // namespace dicecache::test
