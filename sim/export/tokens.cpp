#include "sim/export/tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "hw/base/text.hpp"

namespace dicecache::verilog {
namespace {

using namespace std::string_view_literals;

constexpr std::array kOpeners = {"("sv,    "["sv,      "{"sv,      "begin"sv,
                                 "case"sv, "casez"sv,  "casex"sv,  "function"sv,
                                 "task"sv, "module"sv, "package"sv};
constexpr std::array kClosers = {")"sv,       "]"sv,         "}"sv,
                                 "end"sv,     "endcase"sv,   "endfunction"sv,
                                 "endtask"sv, "endmodule"sv, "endpackage"sv};
constexpr std::array kPairs = {"::"sv, "<<"sv, ">>"sv, "<="sv, ">="sv, "=="sv, "!="sv,
                               "&&"sv, "||"sv, "+:"sv, "-:"sv, "++"sv, "+="sv, "**"sv};
/// Each is followed by one statement, with brackets between them or not.
constexpr std::array kPrefixes = {"always"sv,  "always_ff"sv, "always_comb"sv, "always_latch"sv,
                                  "initial"sv, "unique"sv,    "priority"sv,    "@"sv,
                                  "for"sv,     "while"sv,     "repeat"sv};

bool is_among(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_word_letter(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_' || letter == '$';
}

std::size_t word_length(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_word_letter) - text.begin());
}

std::size_t line_length(std::string_view text) { return std::min(text.find('\n'), text.size()); }

std::size_t gap_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const std::string_view rest = text.substr(length);
    if (rest.starts_with("//")) {
      length += line_length(rest);
    } else if (rest.starts_with("/*")) {
      length += std::min(rest.find("*/", 2), rest.size() - 2) + 2;
    } else if (std::isspace(static_cast<unsigned char>(rest.front())) != 0) {
      ++length;
    } else {
      break;
    }
  }
  return length;
}

std::size_t token_length(std::string_view text) {
  if (text.front() == '`') {
    return line_length(text);
  }
  if (text.front() == '"') {
    std::size_t length = 1;
    while (length < text.size() && text[length] != '"') {
      length += text[length] == '\\' ? 2U : 1U;
    }
    return std::min(length + 1, text.size());
  }
  const std::size_t length = word_length(text);
  // A number such as 8'hff or '0, but not a cast such as 8'(x).
  if (const std::string_view rest = text.substr(length);
      rest.starts_with('\'') && word_length(rest.substr(1)) != 0) {
    return length + 1 + word_length(rest.substr(1));
  }
  if (length != 0) {
    return length;
  }
  return is_among(text.substr(0, 2), kPairs) ? 2 : 1;
}

std::string start_of(Tokens tokens) {
  std::vector<std::string> words;
  for (const Token& token : tokens.first(std::min<std::size_t>(tokens.size(), 8))) {
    words.push_back(token.text);
  }
  return quote(join(words, " "));
}

Tokens take(Tokens& tokens, std::size_t count) {
  if (count > tokens.size()) {
    throw NotUnderstood(tokens);
  }
  const Tokens taken = tokens.first(count);
  tokens = tokens.subspan(count);
  return taken;
}

Tokens take_group(Tokens& tokens) { return take(tokens, group_length(tokens)); }

void skip_label(Tokens& tokens) {
  if (word_at(tokens, 0) == ":") {
    take(tokens, 2);
  }
}

/// What was taken from `before` to leave `after`.
Tokens taken_between(Tokens before, Tokens after) {
  return before.first(before.size() - after.size());
}

std::vector<Branch> take_branches(Tokens& tokens) {
  std::vector<Branch> arms;
  do {
    const Tokens start = tokens;
    Branch& arm = arms.emplace_back();
    take(tokens, arms.size() > 1 ? 1 : 0);
    if (word_at(tokens, 0) == "if") {
      take(tokens, 1);
      arm.condition = inside(take_group(tokens));
    }
    arm.body = take_statement(tokens);
    arm.whole = taken_between(start, tokens);
  } while (!arms.back().condition.empty() && word_at(tokens, 0) == "else");
  return arms;
}

}  // namespace

bool Token::is_name() const {
  return word_length(text) == text.size() &&
         (std::isalpha(static_cast<unsigned char>(text.front())) != 0 || text.front() == '_');
}

NotUnderstood::NotUnderstood(Tokens tokens)
    : std::runtime_error(start_of(tokens) + " is not understood") {}

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens;
  for (std::size_t gap = gap_length(text); gap < text.size(); gap = gap_length(text)) {
    const std::size_t length = token_length(text.substr(gap));
    tokens.push_back({std::string(text.substr(0, gap)), std::string(text.substr(gap, length))});
    text.remove_prefix(gap + length);
  }
  return tokens;
}

std::string_view word_at(Tokens tokens, std::size_t place) {
  return place < tokens.size() ? std::string_view(tokens[place].text) : std::string_view();
}

std::size_t group_length(Tokens tokens) {
  int depth = 0;
  for (std::size_t place = 0; place < tokens.size(); ++place) {
    depth += is_among(tokens[place].text, kOpeners) ? 1 : 0;
    depth -= is_among(tokens[place].text, kClosers) ? 1 : 0;
    if (depth <= 0) {
      return place + 1;
    }
  }
  throw NotUnderstood(start_of(tokens) + " has no end");
}

Tokens inside(Tokens tokens) {
  const std::size_t length = group_length(tokens);
  if (length < 2) {
    throw NotUnderstood(tokens);
  }
  return tokens.subspan(1, length - 2);
}

std::size_t find_outer(Tokens tokens, std::string_view word) {
  std::size_t place = 0;
  while (place < tokens.size() && tokens[place].text != word) {
    place += group_length(tokens.subspan(place));
  }
  return place;
}

std::vector<Tokens> split(Tokens tokens, std::string_view separator) {
  std::vector<Tokens> pieces;
  while (!tokens.empty()) {
    pieces.push_back(take(tokens, find_outer(tokens, separator)));
    take(tokens, tokens.empty() ? 0 : 1);
  }
  return pieces;
}

Tokens take_statement(Tokens& tokens) {
  const Tokens start = tokens;
  const std::string_view word = word_at(tokens, 0);
  if (word == "if") {
    take_branches(tokens);
  } else if (is_among(word, kPrefixes)) {
    take(tokens, 1);
    if (word == "@" || word_at(tokens, 0) == "(") {
      take_group(tokens);
    }
    take_statement(tokens);
  } else if (word.size() > 1 && is_among(word, kOpeners)) {
    take_group(tokens);
    skip_label(tokens);
  } else if (word.starts_with('`') || word == "generate" || word == "endgenerate") {
    take(tokens, 1);
  } else {
    take(tokens, find_outer(tokens, ";") + 1);
  }
  return taken_between(start, tokens);
}

std::vector<Tokens> statements(Tokens tokens) {
  std::vector<Tokens> all;
  while (!tokens.empty()) {
    all.push_back(take_statement(tokens));
  }
  return all;
}

Tokens block_contents(Tokens statement) {
  if (word_at(statement, 0) != "begin") {
    return statement;
  }
  Tokens contents = inside(statement);
  skip_label(contents);
  return contents;
}

std::vector<Branch> branches(Tokens if_statement) { return take_branches(if_statement); }

}  // namespace dicecache::verilog
