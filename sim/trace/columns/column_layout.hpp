#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/columns/cells.hpp"
#include "sim/trace/columns/column_names.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/text/line_syntax.hpp"

namespace dicecache {

/// A column of numbers.
struct NumberColumn {
  /// Counts from 0.
  std::size_t index = 0;
  /// If the user gave it for this column.
  std::optional<unsigned> radix{};
};

/// A column that says whose reference a row is.
struct OwnerColumn {
  std::size_t index = 0;
  std::string name;
  std::string first_value{};
};

/// How a column tells the operation.
enum class OperationStyle : std::uint8_t { kWords, kWriteFlag, kReadFlag };

OperationStyle operation_style_of(ColumnRole role);

/// What the columns of delimited text hold.
struct ColumnLayout {
  CellSplitter splitter{};
  NumberColumn address{};
  /// Whether the addresses count blocks, so that they need a unit.
  bool holds_blocks = false;
  /// Whether the header says that the sizes count something other than bytes.
  bool size_needs_unit = false;
  std::optional<NumberColumn> size{};
  std::optional<NumberColumn> program_counter{};
  std::optional<std::size_t> operation{};
  OperationStyle operation_style = OperationStyle::kWords;
  std::vector<OwnerColumn> owners{};
  /// The columns that have a name, if only "skip".
  std::size_t named = 0;
  /// A header names every column, so a row with more is damaged. --columns may leave out the last.
  bool names_every_column = false;
  ColumnOptions options{};
  /// What was a guess, for standard error.
  std::vector<std::string> remarks{};

  /// The cells that a row must have.
  std::size_t least_cells() const;

  /// As --columns would spell it.
  std::string spelling() const;

  /// Whether a format that goes by position found the parts of `record` in these columns of `line`.
  bool agrees_with(const TextRecord& record, std::string_view line) const;
};

/// Reads the value of --columns. Throws InputError.
ColumnLayout parse_columns(std::string_view names);

/// The same, with the way to split rows such as `first_row`.
ColumnLayout layout_from_options(const ColumnOptions& options, std::string_view first_row);

}  // namespace dicecache
