#pragma once

#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// Enough of SystemVerilog's syntax to find where each construct of the RTL begins and ends.
namespace dicecache::verilog {

struct Token {
  /// The spaces and comments since the token before it.
  std::string before;
  std::string text;

  bool is_name() const;
};

using Tokens = std::span<const Token>;

/// The text is malformed, or uses more of the language than is understood here.
struct NotUnderstood : std::runtime_error {
  using std::runtime_error::runtime_error;

  /// Quotes the start of what it was.
  explicit NotUnderstood(Tokens tokens);
};

/// A directive of the preprocessor is one token, to the end of its line.
std::vector<Token> tokenize(std::string_view text);

/// The text at that place; empty past the end.
std::string_view word_at(Tokens tokens, std::size_t place);

/// Of the bracket, `begin`, `case`, `module` and so on that the tokens start with, up to and with
/// its end. 1 for any other token.
std::size_t group_length(Tokens tokens);

/// What is between the ends of that group.
Tokens inside(Tokens tokens);

/// The first place of `word` outside all groups, or the number of tokens.
std::size_t find_outer(Tokens tokens, std::string_view word);

/// The pieces between such places of `separator`.
std::vector<Tokens> split(Tokens tokens, std::string_view separator);

/// Removes the first statement, declaration or module from `tokens`, and returns it.
Tokens take_statement(Tokens& tokens);

std::vector<Tokens> statements(Tokens tokens);

/// The statements between `begin` and `end`, or the one statement that has neither.
Tokens block_contents(Tokens statement);

/// One arm of an `if` with its `else if` and `else` arms.
struct Branch {
  /// Starts at its `else`, if it has one.
  Tokens whole;
  /// Empty for the last `else`.
  Tokens condition;
  Tokens body;
};

std::vector<Branch> branches(Tokens if_statement);

}  // namespace dicecache::verilog
