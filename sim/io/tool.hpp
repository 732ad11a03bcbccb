#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace dicecache {

/// Another program that this one runs. No shell is involved, so arguments stay text.
class Tool {
 public:
  /// Finds `program` on the PATH, or throws an EnvironmentError that names the Debian package.
  Tool(const std::string& program, const std::string& package);

  const std::filesystem::path& path() const { return path_; }

  /// Runs it in `folder`, or here if that is empty, and returns all that it printed.
  /// If it fails, throws an EnvironmentError that ends with the last of that.
  std::string run(const std::vector<std::string>& arguments,
                  const std::filesystem::path& folder = {}) const;

 private:
  std::filesystem::path path_;
};

}  // namespace dicecache
