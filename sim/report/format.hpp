#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "hw/base/cache_config.hpp"

// Numbers and names as people read them.
namespace dicecache {

/// "1,234,567"
std::string with_commas(std::uint64_t number);

/// The same, for a mean that is rounded first.
std::string whole_text(double mean);

/// "1 way", "8 ways"
std::string counted(std::uint64_t number, std::string_view noun);

/// "a", "a and b", "a, b and c"
std::string listed(std::vector<std::string> items);

/// "2.4e-09" or "0": a bound on an error, in two digits that are never below it.
std::string bound_text(double bound);

/// "+/-0.25%", which is all zeros only if `percent` is 0.
std::string margin_text(double percent, int decimals);

/// "40 s", "12 min" or "2.5 h"
std::string duration_text(double seconds);

/// "48 KiB": in the largest unit that is exact.
std::string size_text(std::uint64_t bytes);

/// "32 KiB cache (64 sets x 8 ways x 64 B)"
std::string shape_text(const CacheConfig& cache);

/// ", 8 bits a draw", or nothing for exactly fair draws.
std::string draw_bits_text(unsigned draw_bits);

/// A user's text, whole, with the bytes that would steer a terminal escaped.
std::string printable(std::string_view text);

}  // namespace dicecache
