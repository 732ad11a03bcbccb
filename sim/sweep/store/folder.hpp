#pragma once

#include <cstdint>
#include <filesystem>
#include <utility>
#include <vector>

#include "sim/io/descriptor.hpp"
#include "sim/sweep/grid/grid.hpp"

namespace dicecache {

/// The folder that --out names.
class SweepFolder {
 public:
  /// Parts, such as shards and their merge, may be at work together. A whole sweep is alone.
  enum class Use : std::uint8_t { kWhole, kPart };

  /// Makes it the folder of this grid. If it holds another sweep, or files of these names that no
  /// sweep wrote, that takes `overwrite`; otherwise this throws InputError. So it does if another
  /// process is using the folder.
  SweepFolder(std::filesystem::path path, const Grid& grid, bool overwrite, Use use);

  static bool belongs_to(const std::filesystem::path& path, const Grid& grid);

  /// All that a sweep into `path` may replace or remove.
  static std::vector<std::filesystem::path> files_at_risk(const std::filesystem::path& path);

  std::filesystem::path csv() const { return path_ / "results.csv"; }
  std::filesystem::path designs() const { return path_ / "designs.csv"; }
  std::filesystem::path json() const { return path_ / "results.json"; }
  std::filesystem::path page() const { return path_ / "report.html"; }
  std::filesystem::path store() const { return path_ / "store"; }
  std::filesystem::path slurm() const { return path_ / "slurm"; }

  /// Removes the unfinished files of processes that were killed.
  void remove_drafts() const;

 private:
  static constexpr const char* kManifestName = "sweep.json";

  /// Only to name its files.
  explicit SweepFolder(std::filesystem::path path) : path_(std::move(path)) {}

  std::vector<std::filesystem::path> results() const { return {csv(), designs(), json(), page()}; }
  std::vector<std::filesystem::path> drafts() const;
  std::filesystem::path manifest() const { return path_ / kManifestName; }
  std::filesystem::path lock_file() const { return path_ / ".lock"; }
  void lock(Use use);
  /// False after a first attempt that failed at once.
  bool holds_work() const;

  std::filesystem::path path_;
  Descriptor lock_;
};

}  // namespace dicecache
