#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/columns/column_profile.hpp"

namespace dicecache {

/// The delimiter alone, unless blanks part numbers that it leaves together.
CellSplitter likely_splitter(std::string_view row);

/// What the columns of a table may hold, going by their values. It only serves messages, and the
/// choice to refuse a file: no result rests on it.
class ColumnGuess {
 public:
  /// `header` may be empty. A column that it names as something else is no address.
  ColumnGuess(std::string_view header, TextLines rows);

  CellSplitter splitter() const { return splitter_; }

  /// One or two layouts that account for every column, the likelier first; or none.
  std::vector<ColumnLayout> layouts() const;

  /// How much more `one` looks like the addresses of data than `other`. Those are often written in
  /// hexadecimal; they are large, aligned and varied, lie above the code, and do not just count up.
  int lead(std::size_t first, std::size_t second) const;
  static constexpr int kClearLead = 2;

  /// The column that is likelier than `column` to hold the addresses, or else that one.
  std::size_t likeliest_address(std::size_t column) const;

  /// With the operation, the size and the program counter where they are plain to see.
  ColumnLayout layout_around(std::size_t address) const;

  /// Whether the addresses could be the numbers of a disk's blocks.
  bool may_count_blocks() const;

 private:
  bool leaves_doubt(const ColumnLayout& layout) const;

  CellSplitter splitter_;
  std::vector<ColumnProfile> columns_;
  /// Those that could hold addresses.
  std::vector<std::size_t> candidates_;
};

}  // namespace dicecache
