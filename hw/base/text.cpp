#include "hw/base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <optional>
#include <utility>

namespace dicecache {
namespace {

constexpr std::size_t kLongestQuote = 60;

struct Synonym {
  std::string_view word;
  std::string_view name;
};

/// What papers and other tools call a thing. Each counts only where its name is a known one.
constexpr auto kSynonyms = std::to_array<Synonym>({
    {"belady", "opt"},
    {"min", "opt"},
    {"optimal", "opt"},
    {"optimum", "opt"},
    {"oracle", "opt"},
    {"offline", "opt"},
    {"clairvoyant", "opt"},
    {"lfd", "opt"},
    {"round-robin", "fifo"},
    {"pseudo-lru", "plru"},
    {"associativity", "ways"},
    {"block-size", "line"},
    {"capacity", "size"},
    {"valgrind", "lackey"},
    {"simulate", "run"},
    {"policies", "policy"},
});

/// Swapping two neighbours is one edit, as it is one slip of the fingers.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
      row[j] = std::min({replaced, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

/// Whether `part` is how `whole` starts, its last word, or `whole` with letters left out, as thru.
bool abbreviates(std::string_view part, std::string_view whole) {
  constexpr std::size_t kShortestPart = 3;
  if (part.size() < kShortestPart) {
    return false;
  }
  if (whole.starts_with(part) || whole.ends_with("-" + std::string(part))) {
    return true;
  }
  return whole.starts_with(part.substr(0, kShortestPart)) && 2 * part.size() > whole.size() &&
         edit_distance(part, whole) + part.size() == whole.size();
}

/// The edits between two words, or nothing if the one is unlikely to stand for the other.
std::optional<std::size_t> distance_if_near(std::string_view typed, std::string_view name) {
  // A shared "--" or "guarded-" says nothing about which name was meant.
  const auto shared = std::ranges::mismatch(typed, name).in1 - typed.begin();
  const std::size_t stem = typed.substr(0, static_cast<std::size_t>(shared)).rfind('-') + 1;
  typed.remove_prefix(stem);
  name.remove_prefix(stem);
  constexpr std::size_t kLettersPerSlip = 3;
  constexpr std::size_t kMostSlips = 3;
  const std::size_t slips =
      std::min(std::max(typed.size(), name.size()) / kLettersPerSlip, kMostSlips);
  const std::size_t distance = edit_distance(typed, name);
  if (distance <= slips || abbreviates(typed, name) || abbreviates(name, typed)) {
    return distance;
  }
  return std::nullopt;
}

/// Empty if none is near.
std::string nearest_name(const std::string& typed, const std::vector<std::string>& known) {
  std::string nearest;
  std::size_t least = std::string::npos;
  const auto consider = [&](const std::string& word, const std::string& name) {
    if (const auto distance = distance_if_near(typed, word); distance && *distance < least) {
      least = *distance;
      nearest = name;
    }
  };
  for (const std::string& name : known) {
    consider(to_lower(name), name);
  }
  const std::string dashes = typed.starts_with("--") ? "--" : "";
  for (const Synonym& synonym : kSynonyms) {
    const std::string name = dashes + std::string(synonym.name);
    const std::string word = dashes + std::string(synonym.word);
    // A slip in a short synonym is too long a guess.
    if (std::ranges::count(known, name) != 0 && (synonym.word.size() > 3 || typed == word)) {
      consider(word, name);
    }
  }
  return nearest;
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) {
    return {};
  }
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return lower;
}

std::string to_hex(std::uint64_t value) {
  std::array<char, 16> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value, 16).ptr;
  return "0x" + std::string(digits.data(), end);
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string joined;
  for (std::size_t index = 0; index < words.size(); ++index) {
    joined += index == 0 ? "" : separator;
    joined += words[index];
  }
  return joined;
}

std::string quote(std::string_view text) {
  std::string shown = "'";
  for (const char letter : text.substr(0, kLongestQuote)) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte >= ' ' && byte <= '~') {
      shown += letter;
    } else {
      shown += (byte < 16 ? "\\x0" : "\\x") + to_hex(byte).substr(2);
    }
  }
  return shown + (text.size() > kLongestQuote ? "...'" : "'");
}

std::string unknown_name(std::string_view kind, std::string_view word,
                         const std::vector<std::string>& known) {
  const std::string message = "unknown " + std::string(kind) + " " + quote(word);
  if (known.empty()) {
    return message + "; there are none";
  }
  const std::string nearest = nearest_name(to_lower(word.substr(0, kLongestQuote)), known);
  return message + (nearest.empty() ? "." : "; did you mean '" + nearest + "'?") +
         " Known: " + join(known, ", ");
}

}  // namespace dicecache
