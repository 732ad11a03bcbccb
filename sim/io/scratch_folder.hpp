#pragma once

#include <filesystem>

namespace dicecache {

/// A private folder that is removed with its contents. Throws EnvironmentError.
class ScratchFolder {
 public:
  /// Inside $TMPDIR, or /tmp.
  ScratchFolder();
  explicit ScratchFolder(const std::filesystem::path& parent);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace dicecache
