#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace dicecache::test {

struct Outcome {
  /// The exit status, or 128 plus the signal that ended the process.
  int status = 0;
  std::string out;
  std::string err;
};

struct ProcessSetup {
  /// The working folder; empty for the test's own.
  std::filesystem::path folder{};
  std::filesystem::path input = "/dev/null";
  /// Where standard output goes; empty to capture it.
  std::filesystem::path output{};
};

/// Runs a program, found on the PATH, to its end. No shell is involved.
Outcome run_process(std::vector<std::string> command, const ProcessSetup& setup = {});

/// Runs the built `dicecache`. The test's target must depend on it.
Outcome run_dicecache(std::vector<std::string> arguments, const ProcessSetup& setup = {});

/// Splits at spaces.
std::vector<std::string> words(const std::string& line);

}  // namespace dicecache::test
