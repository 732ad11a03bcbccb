#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace dicecache::test {

/// A new folder, removed with its content when this goes out of scope.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }

  /// Makes any folders on the way, and returns the file's full path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view content) const;
  /// Throws if there is no such file.
  std::string read(const std::filesystem::path& name) const;
  /// What the folder holds, hidden files included, sorted.
  std::vector<std::string> names() const;

 private:
  std::filesystem::path path_;
};

}  // namespace dicecache::test
