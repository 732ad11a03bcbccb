#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

namespace dicecache {

/// Walks over the fields of a line. Blanks, or one comma or semicolon, part two fields; quotes
/// count as blanks, and `#` ends the line.
class Fields {
 public:
  explicit Fields(std::string_view line) : rest_(line) { skip_blanks(); }

  /// Empty at the end of the line and for an empty cell, so that no later cell takes its place.
  std::string_view next() {
    std::size_t length = end_of_text(quoted_ ? std::min(rest_.find('"'), rest_.size()) : 0);
    if (length == 2 && rest_[1] == 'x' && rest_[0] == '0') [[unlikely]] {
      // The format 0x%8x puts blanks before the digits.
      length = end_of_text(std::min(rest_.find_first_not_of(' ', length), rest_.size()));
    }
    const std::string_view field = rest_.substr(0, length);
    rest_.remove_prefix(length);
    skip_blanks();
    after_delimiter_ = !rest_.empty() && role(rest_.front()) == Role::kDelimiter;
    rest_.remove_prefix(after_delimiter_ ? 1 : 0);
    quoted_ = after_delimiter_ && skip_blanks();
    return field;
  }

  /// Whether a comma or a semicolon followed the field that next() returned last.
  bool after_delimiter() const { return after_delimiter_; }

  /// What next() has not returned yet.
  std::string_view rest() const { return rest_; }

  /// True if only separators and a comment are left.
  bool exhausted() const {
    for (const char letter : rest_) {
      if (role(letter) == Role::kText || role(letter) == Role::kComment) {
        return role(letter) == Role::kComment;
      }
    }
    return true;
  }

 private:
  enum class Role : std::uint8_t { kText, kBlank, kDelimiter, kComment };

  static constexpr std::array<Role, 256> kRoles = [] {
    std::array<Role, 256> roles{};
    // 0x1a is the end-of-file mark of DOS.
    for (const char blank : std::string_view(" \t\v\f\"\x1a")) {
      roles[static_cast<unsigned char>(blank)] = Role::kBlank;
    }
    roles[','] = roles[';'] = Role::kDelimiter;
    roles['#'] = Role::kComment;
    return roles;
  }();

  static Role role(char letter) { return kRoles[static_cast<unsigned char>(letter)]; }

  std::size_t end_of_text(std::size_t place) const {
    while (place < rest_.size() && role(rest_[place]) == Role::kText) {
      ++place;
    }
    return place;
  }

  /// Returns whether they open a quote. Two quotes are an empty cell.
  bool skip_blanks() {
    bool opens_quote = false;
    while (!rest_.empty() && role(rest_.front()) == Role::kBlank) {
      opens_quote = opens_quote != (rest_.front() == '"');
      rest_.remove_prefix(1);
    }
    return opens_quote;
  }

  std::string_view rest_;
  bool after_delimiter_ = false;
  /// A quoted cell stays whole, so that "1,024" is not read as 1.
  bool quoted_ = false;
};

constexpr char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Compares in any letter case; `word` is in lower case.
inline bool is_word(std::string_view field, std::string_view word) {
  return std::ranges::equal(field, word, {}, lower_letter);
}

inline bool is_decimal(std::string_view field) {
  return !field.empty() &&
         std::ranges::all_of(field, [](char letter) { return letter >= '0' && letter <= '9'; });
}

inline bool has_hex_prefix(std::string_view field) {
  return field.size() > 2 && field[0] == '0' && lower_letter(field[1]) == 'x';
}

/// What a spreadsheet writes for a cell that it could not work out. Each would pass for a comment.
inline constexpr std::array<std::string_view, 7> kErrorCells{
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"};

struct FieldNumber {
  /// The largest value if `too_wide`.
  std::uint64_t value = 0;
  bool valid = false;
  bool too_wide = false;
};

/// Reads a whole field in `radix`, which is 10 or 16. A leading 0x always means 16.
inline FieldNumber read_number(std::string_view field, unsigned radix) {
  static constexpr std::array<std::uint8_t, 256> kDigits = [] {
    std::array<std::uint8_t, 256> digits{};
    for (std::size_t byte = 0; byte < digits.size(); ++byte) {
      const char letter = lower_letter(static_cast<char>(byte));
      digits[byte] = static_cast<std::uint8_t>(std::string_view("0123456789abcdef").find(letter));
    }
    return digits;
  }();
  if (has_hex_prefix(field)) {
    field.remove_prefix(2);
    while (field.starts_with(' ')) {
      field.remove_prefix(1);
    }
    radix = 16;
  }
  std::uint64_t value = 0;
  bool too_wide = false;
  for (const char letter : field) {
    const unsigned digit = kDigits[static_cast<unsigned char>(letter)];
    if (digit >= radix) {
      return {};
    }
    too_wide |= __builtin_mul_overflow(value, radix, &value);
    too_wide |= __builtin_add_overflow(value, digit, &value);
  }
  return {too_wide ? std::numeric_limits<std::uint64_t>::max() : value, !field.empty(), too_wide};
}

}  // namespace dicecache
