#pragma once

#include <map>
#include <optional>

#include "sim/export/tokens.hpp"

// Just the arithmetic of a port's width or a plain condition. All else is unknown, never guessed.
namespace dicecache::verilog {

/// By name, each as Verilog writes it: `8` or `"mark"`. An unknown one is absent or empty.
using Constants = std::map<std::string, std::string>;

/// A number from 0 to 2^31 - 1, a string in its quotes, or empty if it is unknown.
std::string evaluate(Tokens expression, const Constants& known);

/// What `evaluate` returned, if that is a number.
std::optional<long long> as_number(std::string_view value);

}  // namespace dicecache::verilog
