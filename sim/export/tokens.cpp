#include "sim/export/tokens.hpp"

#include <algorithm>
#include <utility>

#include "hw/base/text.hpp"

namespace dicecache::verilog {
namespace {

constexpr std::string_view kSpaces = " \t\r\n\f";
constexpr std::string_view kWordLetters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$";

/// Of the space, comment or attribute that the text starts with, or 0.
std::size_t gap_length(std::string_view text) {
  const auto through = [text](std::string_view end) {
    return std::min(text.find(end, 2), text.size() - end.size()) + end.size();
  };
  if (text.starts_with("//") || text.starts_with("/*")) {
    return through(text[1] == '/' ? "\n" : "*/");
  }
  if (text.starts_with("(*") && !trim(text.substr(2)).starts_with(')')) {
    return through("*)");
  }
  return std::min(text.find_first_not_of(kSpaces), text.size());
}

/// It may be past the end of the text.
std::size_t token_length(std::string_view text) {
  if (text.starts_with('"')) {
    std::size_t length = 1;
    while (length < text.size() && text[length] != '"') {
      length += text[length] == '\\' ? 2U : 1U;
    }
    return length + 1;
  }
  if (text.starts_with('\\')) {
    return text.find_first_of(kSpaces);
  }
  if (text.starts_with('`')) {
    return std::max<std::size_t>(text.find_first_not_of(kWordLetters, 1), 2);
  }
  return std::max(
      {text.find_first_not_of(kWordLetters), text.find_first_not_of("<>=!&|:"), std::size_t{1}});
}

}  // namespace

std::vector<Token> tokenize(std::string_view text) {
  std::vector<Token> tokens(1);
  while (!text.empty()) {
    const std::size_t gap = gap_length(text);
    const std::string_view piece = text.substr(0, gap != 0 ? gap : token_length(text));
    text.remove_prefix(piece.size());
    if (gap != 0) {
      tokens.back().before += piece;
    } else {
      tokens.back().text = piece;
      tokens.emplace_back();
    }
  }
  return tokens;
}

std::string take(Tokens& rest) {
  return rest.empty() ? "" : std::exchange(rest, rest.subspan(1)).front().text;
}

bool take_if(Tokens& rest, std::string_view word) {
  return !rest.empty() && rest.front().text == word && !take(rest).empty();
}

Tokens take_until(Tokens& rest, std::string_view word) {
  const Tokens start = rest;
  std::size_t length = 0;
  for (int depth = 0; !rest.empty() && (depth != 0 || !take_if(rest, word)); ++length) {
    const std::string next = take(rest);
    depth += next == "(" || next == "[" || next == "{" || next == "begin" ? 1 : 0;
    depth -= next == ")" || next == "]" || next == "}" || next == "end" ? 1 : 0;
  }
  return start.first(length);
}

}  // namespace dicecache::verilog
