#include "sim/sweep/grid/trace_folder.hpp"

#include <algorithm>
#include <array>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/io/output_file.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr std::array<std::string_view, 4> kNoteNames{"readme", "license", "licence", "copying"};

bool starts_like_note(const std::string& name) {
  return std::ranges::any_of(
      kNoteNames, [&](std::string_view note) { return to_lower(name).starts_with(note); });
}

/// As README.txt or LICENSE-MIT is, and license_server.din is not.
bool is_named_as_note(const std::string& name) {
  const std::string stem = name.substr(0, name.find('.'));
  const bool is_in_capitals = starts_like_note(name) && name[1] >= 'A' && name[1] <= 'Z';
  return stem.empty() || to_lower(name).ends_with(".md") || to_lower(name).starts_with("readme") ||
         is_in_capitals || std::ranges::count(kNoteNames, to_lower(stem)) != 0;
}

}  // namespace

std::vector<std::filesystem::path> names_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> names;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    names.push_back(entry.path().filename());
  }
  if (error) {
    throw InputError("cannot read the folder " + printable(folder.string()) + ": " +
                     error.message());
  }
  std::ranges::sort(names);
  return names;
}

std::optional<std::string> reason_to_leave_out(SourceOptions source, const CacheConfig& cache) {
  const std::filesystem::path file = source.trace;
  std::error_code ignored;
  if (is_directory(file, ignored)) {
    return "it is a folder; name it as a trace to run what it holds";
  }
  if (OutputFile::is_draft(file)) {
    return "it is the start of a file that was never finished";
  }
  const bool is_note = is_named_as_note(file.filename());
  if (!is_note && !starts_like_note(file.filename())) {
    return std::nullopt;
  }
  if (!is_regular_file(file, ignored)) {
    return "it is not a plain file";
  }
  if (is_note) {
    source.format.clear();  // Some formats take any text, or any bytes.
  }
  source.refs = RefFilter::kAll;
  source.skip = 0;
  constexpr const char* kNoTrace = "no trace is recognised in it";
  try {
    const OpenedSource opened = open_source(source, cache, [](const std::string& /*remark*/) {});
    ReferenceSource& references = *opened.references;
    // Plain words read as the names of pages, and a lone version or hash as an address.
    const bool is_words =
        opened.format == "pages" || (references.next().size() <= 1 && references.next().empty());
    return is_note && is_words ? std::optional<std::string>(kNoTrace) : std::nullopt;
  } catch (const InputError& error) {
    return is_note ? kNoTrace : error.what();
  }
}

}  // namespace dicecache
