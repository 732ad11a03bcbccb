#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace dicecache {

/// True only for a row of column names: it has a familiar name, and neither a number nor an
/// operation, so that a damaged first record is never skipped as a header.
bool is_header_row(std::string_view line);

/// Which cell of a header row names the address, counting from 0. Where only blanks part the cells,
/// a name may be several words, so the header counts only if it has as many as `record` has fields.
std::optional<std::size_t> address_column(std::string_view header, std::string_view record);

}  // namespace dicecache
