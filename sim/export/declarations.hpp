#pragma once

#include <string>
#include <vector>

#include "sim/export/tokens.hpp"

namespace dicecache::verilog {

/// A parameter, port, argument or variable: `[KIND] [TYPE] NAME [= VALUE]`.
struct Declaration {
  /// `parameter`, `localparam`, `input`, `output` or `inout`; null if it has none.
  const Token* kind = nullptr;
  Tokens type;
  std::string name;
  Tokens value;
};

/// Those of a list with commas. One that is only a name takes the kind and type before it.
std::vector<Declaration> declarations(Tokens list);

/// A module, or a package, which has only a name and a body.
struct Definition {
  explicit Definition(Tokens statement);

  Tokens whole;
  std::string name;
  std::vector<Declaration> parameters;
  Tokens ports;
  Tokens body;

  bool is_package() const { return whole.front().text == "package"; }
};

}  // namespace dicecache::verilog
