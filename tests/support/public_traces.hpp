#pragma once

#include <cstdlib>
#include <filesystem>

namespace dicecache::test {

constexpr const char* kNoPublicTraces = "set DICECACHE_PUBLIC_TRACES to the public traces' folder";

/// The folder of other people's traces, which their licences keep out of this repository.
/// Empty if it was not named: the test then does GTEST_SKIP() << kNoPublicTraces.
inline std::filesystem::path public_traces() {
  const char* folder = std::getenv("DICECACHE_PUBLIC_TRACES");
  return folder == nullptr ? "" : folder;
}

}  // namespace dicecache::test
