#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "sim/trace/formats/text_formats.hpp"

namespace dicecache {

/// True only for a row of column names: it has a familiar name, and neither a number nor an
/// operation, so that a damaged first record is never skipped as a header.
bool is_header_row(std::string_view line);

/// Which cell of a header row names the address, counting from 0. Where only blanks part the cells,
/// a name may be several words, so the header counts only if it has as many as `record` has fields.
std::optional<std::size_t> address_column(std::string_view header, std::string_view record);

struct Detection {
  /// Null if no line fits any format.
  const TextFormat* format = nullptr;
  /// A format that reads the same lines in another way, if the choice was a guess.
  const TextFormat* rival = nullptr;
};

/// Picks the format that most of the first lines of `block` fit. A damaged line therefore gets an
/// error from the right format, and does not tip the file into a more lenient one.
Detection detect_format(std::string_view block);

}  // namespace dicecache
