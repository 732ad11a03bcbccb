#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "sim/export/constants.hpp"

namespace dicecache::verilog {

/// A number or a string.
Constant literal(const Token& token);

/// The place of the binary operator that is applied last, if there is one.
std::optional<std::size_t> last_operator(Tokens expression);

/// Any but && and ||, which may not need their right side.
Constant apply_operator(std::string_view symbol, const Constant& left, const Constant& right);

inline Constant truth(bool holds) { return {holds ? 1 : 0}; }

/// Its lowest bits, as a vector.
Constant lowest_bits(const mpz_class& number, unsigned long bits);

/// For a count of bits or a place among them.
unsigned long small_number(const Constant& value);

}  // namespace dicecache::verilog
