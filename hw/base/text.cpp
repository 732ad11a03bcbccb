#include "hw/base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

namespace dicecache {
namespace {

constexpr std::size_t kLongestQuote = 60;

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column <= to.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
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
  const std::string typed = to_lower(word.substr(0, kLongestQuote));
  const auto nearest = std::ranges::min_element(
      known, {}, [&](const std::string& name) { return edit_distance(typed, name); });
  return message + "; did you mean '" + *nearest + "'? Known: " + join(known, ", ");
}

}  // namespace dicecache
