#include "sim/sweep/store/store.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "hw/base/error.hpp"
#include "sim/io/output_file.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kJournalMark = "dicecache-store";
constexpr int kStoreVersion = 1;
constexpr const char* kJournalExtension = ".txt";
constexpr std::size_t kChecksumDigits = 8;

std::string journal_head(const std::string& simulator, Shard shard) {
  return fmt::format("{} {} {} {} {}\n", kJournalMark, kStoreVersion, simulator, shard.index,
                     shard.count);
}

/// "CHECKSUM KEY VALUE"
std::string entry_line(const Digest& key, std::string_view value) {
  const std::string entry = fmt::format("{} {}", key.hex(), value);
  return Digest::of_text(entry).hex().substr(0, kChecksumDigits) + " " + entry;
}

constexpr std::size_t kValueColumn = kChecksumDigits + 1 + Digest::kHexDigits + 1;

/// Nothing for a line that is torn or damaged.
std::optional<Digest> key_of_line(std::string_view line) {
  if (line.size() < kValueColumn) {
    return std::nullopt;
  }
  const auto key = Digest::from_hex(line.substr(kChecksumDigits + 1, Digest::kHexDigits));
  return key && entry_line(*key, line.substr(kValueColumn)) == line ? key : std::nullopt;
}

/// So that a user's own notes in the folder are never removed.
bool is_journal_name(const fs::path& name) {
  const std::string stem = name.stem();
  const bool is_of_shard = stem.find("-of-") != std::string::npos &&
                           stem.size() - stem.rfind('-') == kSuffixLength + 1 &&
                           stem.find_first_not_of("0123456789abcdefo-") == std::string::npos;
  return name.extension() == kJournalExtension && (stem == "all" || is_of_shard);
}

/// The oldest first.
std::vector<fs::path> list_journals(const fs::path& folder) {
  std::vector<std::pair<fs::file_time_type, fs::path>> dated;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (is_journal_name(entry.path().filename())) {
      dated.emplace_back(entry.last_write_time(error), entry.path());
    }
  }
  std::ranges::sort(dated);
  std::vector<fs::path> journals;
  journals.reserve(dated.size());
  for (auto& [time, path] : dated) {
    journals.push_back(std::move(path));
  }
  return journals;
}

}  // namespace

Store::Store(fs::path folder, std::string simulator, Shard writer)
    : folder_(std::move(folder)), simulator_(std::move(simulator)), writer_(writer) {
  for (const fs::path& journal : list_journals(folder_)) {
    take_in(journal);
  }
}

bool Store::holds_values(const fs::path& folder) {
  return std::ranges::any_of(list_journals(folder), [](const fs::path& journal) {
    std::ifstream file(journal);
    std::string line;
    return std::getline(file, line) && std::getline(file, line);
  });
}

void Store::take_in(const fs::path& journal) {
  std::ifstream file(journal, std::ios::binary);
  std::string line;
  std::getline(file, line);
  std::istringstream head(line);
  std::string mark;
  int version = 0;
  std::string simulator;
  Shard shard;
  if (!(head >> mark >> version) || mark != kJournalMark) {
    return;
  }
  if (version > kStoreVersion) {
    throw InputError(
        fmt::format("{}: found format {}, and this dicecache reads up to {}; use a "
                    "later one, or another folder",
                    printable(journal.string()), version, kStoreVersion));
  }
  if (!(head >> simulator >> shard.index >> shard.count)) {
    return;
  }
  if (shard.count > 1 && shard.count <= RunRequest::kMaxRuns) {
    started_shards_.push_back(shard);
  }
  if (simulator != simulator_) {
    other_simulators_.insert(simulator);
    return;
  }
  const auto index = static_cast<std::uint32_t>(journals_.size());
  journals_.push_back(journal);
  for (std::uint64_t offset = line.size() + 1; std::getline(file, line);
       offset += line.size() + 1) {
    if (const std::optional<Digest> key = key_of_line(line)) {
      places_.insert({*key, {offset, index, false}});
    }
  }
}

std::string Store::read_line(const Digest& key, const Place& place) {
  if (read_journal_ != place.journal) {
    reader_ = std::ifstream(journals_[place.journal], std::ios::binary);
    read_journal_ = place.journal;
  }
  reader_.clear();
  reader_.seekg(static_cast<std::streamoff>(place.offset));
  std::string line;
  if (!std::getline(reader_, line) || key_of_line(line) != key) {
    throw EnvironmentError(printable(journals_[place.journal].string()) +
                           " changed while it was in use; run the command again");
  }
  return line;
}

std::optional<std::string> Store::find(const Digest& key) {
  const auto found = places_.find(key);
  if (found == places_.end()) {
    return std::nullopt;
  }
  found->second.used = true;
  return read_line(key, found->second).substr(kValueColumn);
}

void Store::start_journal() {
  if (own_journal_.number() >= 0) {
    return;
  }
  fs::create_directories(folder_);
  const fs::path journal = folder_ / fmt::format("{}-of-{}-{}{}", writer_.index, writer_.count,
                                                 unique_suffix(), kJournalExtension);
  own_journal_ = Descriptor::open(journal, O_WRONLY | O_CREAT | O_EXCL);
  own_journal_.claim();
  journals_.push_back(journal);
  const std::string head = journal_head(simulator_, writer_);
  own_journal_.write(head);
  own_bytes_ = head.size();
}

void Store::add(const Digest& key, std::string_view value) {
  start_journal();
  const std::string line = entry_line(key, value) + "\n";
  own_journal_.write(line);
  places_[key] = {own_bytes_, static_cast<std::uint32_t>(journals_.size() - 1), true};
  own_bytes_ += line.size();
}

void Store::compact() {
  constexpr std::size_t kBlockBytes = std::size_t{1} << 16U;
  const fs::path whole = folder_ / (std::string("all") + kJournalExtension);
  OutputFile file(whole);
  std::string block = journal_head(simulator_, {});
  for (const auto& [key, place] : places_) {
    block += place.used ? read_line(key, place) + "\n" : "";
    if (block.size() >= kBlockBytes) {
      file.write(std::exchange(block, {}));
    }
  }
  file.write(block);
  file.commit();
  own_journal_ = {};
  for (const fs::path& journal : list_journals(folder_)) {
    if (journal != whole) {
      remove_unless_claimed(journal);
    }
  }
}

}  // namespace dicecache
