#pragma once

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace dicecache::bench {

struct Cost {
  double seconds = 0;
  /// User and system time, with that of its own children.
  double cpu_seconds = 0;
  /// Of the process or its largest child.
  double peak_mib = 0;
  std::string output;
};

/// Runs `work` in a new process, and keeps what it prints. Throws if it fails.
inline Cost measure(const std::function<void()>& work) {
  std::fflush(nullptr);
  std::FILE* printed = std::tmpfile();
  if (printed == nullptr) {
    throw std::runtime_error("cannot make a temporary file");
  }
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    dup2(fileno(printed), STDOUT_FILENO);
    work();
    std::fflush(nullptr);
    _exit(EXIT_SUCCESS);
  }
  int status = -1;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  const auto seconds_of = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + (1e-6 * static_cast<double>(time.tv_usec));
  };
  Cost cost{std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
            static_cast<double>(usage.ru_maxrss) / 1024, ""};
  cost.output.resize(static_cast<std::size_t>(lseek(fileno(printed), 0, SEEK_END)));
  const bool read_back = pread(fileno(printed), cost.output.data(), cost.output.size(), 0) >= 0;
  std::fclose(printed);
  if (status != 0 || !read_back) {
    throw std::runtime_error("a measured process failed");
  }
  return cost;
}

/// Measures a program, with standard input from `input`.
inline Cost measure_command(std::vector<std::string> command,
                            const std::string& input = "/dev/null") {
  return measure([&] {
    std::vector<char*> words;
    words.reserve(command.size() + 1);
    for (std::string& word : command) {
      words.push_back(word.data());
    }
    words.push_back(nullptr);
    dup2(open(input.c_str(), O_RDONLY), STDIN_FILENO);
    execvp(words[0], words.data());
    std::perror(words[0]);
    _exit(EXIT_FAILURE);
  });
}

/// Prints figures beside their targets, and remembers a miss for the exit status.
class Verdicts {
 public:
  void at_least(const std::string& what, double value, double target) {
    report(what, value, "at least", target, value >= target);
  }
  void at_most(const std::string& what, double value, double target) {
    report(what, value, "at most", target, value <= target);
  }
  int exit_status() const { return missed_ ? EXIT_FAILURE : EXIT_SUCCESS; }

 private:
  void report(const std::string& what, double value, const char* relation, double target,
              bool met) {
    fmt::print("{:<62} {:>8.2f}  ({} {:g}) {}\n", what, value, relation, target,
               met ? "ok" : "MISSED");
    missed_ = missed_ || !met;
  }

  bool missed_ = false;
};

/// A benchmark's main().
inline int run_benchmark(const std::function<void(Verdicts&)>& benchmark) noexcept {
  try {
    Verdicts verdicts;
    benchmark(verdicts);
    return verdicts.exit_status();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}

}  // namespace dicecache::bench
