#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/descriptor.hpp"

namespace dicecache {

/// Compiled files, kept between runs and shared between processes.
class ArtifactCache {
 public:
  /// Builds the file in the empty folder that it is given, and returns its path.
  using Maker = std::function<std::filesystem::path(const std::filesystem::path&)>;

  /// In $XDG_CACHE_HOME/dicecache, or ~/.cache/dicecache, and limited to $DICECACHE_RTL_CACHE_MIB.
  /// Throws InputError for a bad limit, and EnvironmentError.
  ArtifactCache();
  ArtifactCache(std::filesystem::path folder, std::uint64_t most_bytes);

  const std::filesystem::path& folder() const { return folder_; }

  /// Where the file belongs that depends on exactly `recipe`. `extension` is .o or .so.
  /// This counts as a use, and nobody prunes the entry while this object lives.
  std::filesystem::path use(const std::vector<std::string>& recipe,
                            std::string_view extension) const;

  static bool is_intact(const std::filesystem::path& entry);

  /// Makes an entry from use() unless it is intact, or waits for the thread or process that is
  /// making it.
  void provide(const std::filesystem::path& entry, const Maker& make) const;

  /// Removes what killed builds left, and then the entries that were used longest ago until the
  /// rest are within the limit or in use. What cannot be removed stays, and is no error.
  void prune() const;

 private:
  std::filesystem::path folder_;
  std::uint64_t most_bytes_;
  /// Holds the marks of use(). It is not open if the folder has no locks and cannot be written.
  Descriptor uses_;
};

}  // namespace dicecache
