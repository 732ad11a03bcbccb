#pragma once

#include <filesystem>

#include "sim/io/descriptor.hpp"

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

  /// Removes those that killed processes of this user left in $TMPDIR.
  static void remove_abandoned();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  /// A file in it, which is locked while the process lives.
  Descriptor mark_;
};

}  // namespace dicecache
