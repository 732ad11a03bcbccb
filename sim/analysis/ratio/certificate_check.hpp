#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <functional>
#include <istream>
#include <map>
#include <string>

// The checker uses nothing of the solver's, so that it can be read, and trusted, alone.
namespace dicecache {

struct CheckedPotential {
  mpq_class ratio;
  std::uint64_t states = 0;
  std::uint64_t edges = 0;
  /// The other lines, by their first word. They say whose graph it is.
  std::multimap<std::string, std::string> claims;
};

/// Verifies, in exact fractions, that on every edge
///     cost + expected potential(to) - potential(from) <= ratio * opt_cost.
/// Calls `on_edge` with each edge's line. Throws CheckFailure where that does not hold, and
/// InputError for a file that is not a whole certificate.
CheckedPotential check_potential(std::istream& text,
                                 const std::function<void(const std::string&)>& on_edge);

}  // namespace dicecache
