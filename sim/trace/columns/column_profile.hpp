#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "sim/trace/columns/cells.hpp"
#include "sim/trace/text/line_syntax.hpp"
#include "sim/trace/text/numbers.hpp"

namespace dicecache {

/// A column with nothing larger may well hold sizes or labels.
constexpr std::uint64_t kLargestSmallNumber = 255;

/// What one column holds in the first rows. Each count is of cells.
struct ColumnProfile {
  /// Those that are not empty.
  std::size_t filled = 0;
  std::size_t operations = 0;
  /// Those that mean the same in any file.
  std::size_t plain_operations = 0;
  /// All but s, m and i, which are also privilege modes and the states of a line.
  std::size_t sure_operations = 0;
  /// Whole numbers, in either radix.
  std::size_t numbers = 0;
  std::size_t decimals = 0;
  /// Numbers of any kind, such as 0.5.
  std::size_t numeric = 0;
  std::size_t prefixed = 0;
  /// As of a load or a store, or whole sectors.
  std::size_t sizes = 0;
  std::size_t distinct_numbers = 0;
  /// The first few that are not numbers.
  std::vector<std::string_view> distinct_words{};
  /// Here and in the trend, digits alone are taken as decimal.
  std::uint64_t largest = 0;
  /// Of the distinct numbers.
  std::uint64_t smallest = 0;
  std::uint64_t median = 0;
  /// Their greatest common divisor.
  std::uint64_t step = 0;
  Trend trend{};

  /// So that a damaged cell does not change what a column is taken for.
  bool is_mostly(std::size_t cells) const { return 2 * cells > filled; }
  bool is_all(std::size_t cells) const { return cells == filled && filled != 0; }
  /// Whether it holds a few words, or zeros and ones, that could tell reads from writes.
  bool may_be_operations() const;
  /// Whether some cell is a number that only hexadecimal can read.
  bool has_bare_hex() const { return numbers > decimals + prefixed; }
  bool is_hexadecimal() const { return numbers > decimals; }
  bool holds_operations() const { return is_mostly(operations) && sure_operations != 0; }
};

/// At least `least` profiles, whatever the rows hold.
std::vector<ColumnProfile> profile_columns(TextLines rows, CellSplitter splitter,
                                           std::size_t least = 0);

}  // namespace dicecache
