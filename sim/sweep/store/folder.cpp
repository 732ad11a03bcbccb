#include "sim/sweep/store/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <nlohmann/json.hpp>
#include <set>

#include "hw/base/error.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/io/digest.hpp"
#include "sim/io/output_file.hpp"
#include "sim/report/format.hpp"
#include "sim/report/json_document.hpp"
#include "sim/sweep/store/store.hpp"

namespace dicecache {
namespace {

constexpr int kManifestVersion = 1;

/// The same for two grids when they have the same rows, whatever their traces hold.
std::string grid_identity(const Grid& grid) {
  Digest digest = Digest::of_text(fmt::format("{} {}", grid.common.first_seed, grid.common.seeds));
  for (const InputCachePair& pair : grid.pairs) {
    for (const Design& design : grid.cache_of(pair).designs) {
      if (design.is_for_budget) {
        continue;
      }
      digest = Digest::of_text(fmt::format("{} {} {} {}", digest.hex(), design.rng.spelling(),
                                           grid.parameters_of({&pair, &design, 0}),
                                           grid.input_of(pair).name));
    }
  }
  return digest.hex();
}

/// Empty if the file is absent or is no manifest.
std::string read_identity(const std::filesystem::path& manifest) {
  const nlohmann::json content =
      parse_json(is_regular_file(manifest) ? file_contents(manifest) : "", /*throws=*/false);
  if (!content.contains("format_version") || !content.contains("grid") ||
      !content["grid"].is_string()) {
    return {};
  }
  if (content["format_version"] != kManifestVersion) {
    throw InputError(fmt::format(
        "{}: found format {}, and this dicecache reads {}; use a later one, or another folder",
        printable(manifest.string()), content["format_version"].dump(), kManifestVersion));
  }
  return content["grid"];
}

/// None if it cannot be read.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder) {
  std::error_code ignored;
  return {std::filesystem::directory_iterator(folder, ignored),
          std::filesystem::directory_iterator()};
}

}  // namespace

SweepFolder::SweepFolder(std::filesystem::path path, const Grid& grid, bool overwrite, Use use)
    : path_(std::move(path)) {
  const std::string name = printable(path_.string());
  if (exists(path_) && !is_directory(path_)) {
    throw InputError("--out: " + name + " is a file; name a folder");
  }
  const std::string identity = grid_identity(grid);
  const bool may_be_in_use = exists(lock_file());
  if (may_be_in_use) {
    lock(use);
  }
  // Looked at first, since another shard may write the manifest and its journal at any time.
  std::filesystem::path obstacle;
  for (const std::filesystem::path& file :
       {store(), manifest(), designs(), page(), json(), csv()}) {
    obstacle = exists(file) ? file : obstacle;
  }
  const std::string found = read_identity(manifest());
  if (found == identity) {
    // An earlier version wrote no such file, so one there may be the user's.
    if (!overwrite && is_regular_file(designs()) &&
        !file_contents(designs()).starts_with("size,sets,ways,line,policy,")) {
      throw InputError(printable(designs().string()) +
                       " is not from a sweep, and would be lost; move it, or add --overwrite");
    }
    lock(use);
    return;
  }
  if (overwrite && !found.empty() && may_be_in_use) {
    // A part that replaces another sweep must not do so under that one's feet.
    lock(Use::kWhole);
  }
  if (!overwrite && !found.empty() && holds_work()) {
    throw InputError(name +
                     " holds another sweep; name another folder, or add --overwrite to replace "
                     "it, which reuses the runs that the two share and drops the others");
  }
  if (!overwrite && found.empty() && !obstacle.empty()) {
    throw InputError(printable(obstacle.string()) +
                     " is not from a sweep, and would be lost; name another folder, or add "
                     "--overwrite");
  }
  std::error_code error;
  if (create_directories(path_, error); error) {
    throw EnvironmentError("cannot make " + name + ": " + error.message());
  }
  lock(use);
  for (const std::filesystem::path& file : results()) {
    remove(file, error);
  }
  OutputFile file(manifest());
  file.write(
      fmt::format("{{\"format_version\": {}, \"grid\": \"{}\"}}\n", kManifestVersion, identity));
  file.commit();
}

void SweepFolder::lock(Use use) {
  if (lock_.number() < 0) {
    lock_ = Descriptor::open(lock_file(), O_RDWR | O_CREAT);
  }
  if (!(use == Use::kWhole ? lock_.claim() : lock_.share())) {
    throw InputError(printable(path_.string()) +
                     " is in use by a sweep that is still running; wait until that ends, or name "
                     "another folder");
  }
}

bool SweepFolder::belongs_to(const std::filesystem::path& path, const Grid& grid) {
  return read_identity(path / kManifestName) == grid_identity(grid);
}

bool SweepFolder::holds_work() const {
  return exists(csv()) || exists(json()) || exists(page()) || exists(slurm()) ||
         Store::holds_values(store());
}

std::vector<std::filesystem::path> SweepFolder::files_at_risk(const std::filesystem::path& path) {
  const SweepFolder folder(path);
  std::vector<std::filesystem::path> files = folder.drafts();
  std::ranges::move(folder.results(), std::back_inserter(files));
  files.push_back(folder.manifest());
  // Slurm's jobs read their config from a subfolder, which nothing writes again.
  for (const std::filesystem::path& own : {folder.store(), folder.slurm()}) {
    std::ranges::move(entries_of(own), std::back_inserter(files));
  }
  return files;
}

std::vector<std::filesystem::path> SweepFolder::drafts() const {
  std::set<std::filesystem::path> folders{path_, store(), slurm()};
  std::error_code ignored;
  for (const std::filesystem::path& file : results()) {
    if (is_symlink(file, ignored)) {
      folders.insert(canonical(file, ignored).parent_path());
    }
  }
  std::vector<std::filesystem::path> found;
  for (const std::filesystem::path& folder : folders) {
    std::ranges::copy_if(entries_of(folder), std::back_inserter(found), OutputFile::is_draft);
  }
  return found;
}

void SweepFolder::remove_drafts() const { std::ranges::for_each(drafts(), remove_unless_claimed); }

}  // namespace dicecache
