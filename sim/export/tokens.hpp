#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// SystemVerilog as words that can be changed, and put together again with nothing else lost.
namespace dicecache::verilog {

struct Token {
  /// The spaces, comments and attributes since the token before it.
  std::string before;
  std::string text;
};

using Tokens = std::span<Token>;

/// The RTL cannot be exported as it is written.
struct NotUnderstood : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The last token has no text, and holds the comments at the end.
std::vector<Token> tokenize(std::string_view text);

/// Removes the first token and returns its text, which is empty if there was none.
std::string take(Tokens& rest);

/// Removes the first token if it is `word`.
bool take_if(Tokens& rest, std::string_view word);

/// Removes all through the first `word` outside brackets and blocks, and returns what preceded it.
Tokens take_until(Tokens& rest, std::string_view word);

}  // namespace dicecache::verilog
