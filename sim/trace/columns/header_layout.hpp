#pragma once

#include <optional>
#include <string_view>

#include "sim/trace/columns/column_layout.hpp"

namespace dicecache {

/// What a header row says about the rows of the sample.
struct HeaderReading {
  /// False for a title, or for names that cannot be matched with the columns.
  bool names_columns = false;
  /// None without an address.
  std::optional<ColumnLayout> layout{};
};

HeaderReading read_header(std::string_view header, TextLines sample, const ColumnOptions& options);

/// Whether a comment, without its #, is a header: a familiar name for each cell of `first_row`, and
/// the address among them.
bool is_commented_header(std::string_view comment, std::string_view first_row);

}  // namespace dicecache
