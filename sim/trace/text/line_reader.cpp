#include "sim/trace/text/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {

LineReader::LineReader(std::unique_ptr<ByteSource> bytes, std::string name, std::size_t block_bytes)
    : name_(std::move(name)), blocks_(decode_text(std::move(bytes), name_), block_bytes) {}

bool LineReader::advance(std::string& comment) {
  while (advance_to_any_line()) {
    if (!Fields(line_).exhausted()) {
      return true;
    }
    refuse_error_cell();
    if (const std::size_t mark = line_.find('#'); mark != std::string_view::npos) {
      comment = line_.substr(mark + 1);
    }
  }
  return false;
}

void LineReader::reject(std::string_view reason) const {
  throw InputError(
      fmt::format("{}: line {}: found {}: {}", name_, line_number_, quote(line_), reason));
}

void LineReader::reject_bytes(bool has_zero) const {
  // A crash can leave a run of zeros in place of records, even in a line's ignored rest.
  if (has_zero) {
    throw InputError(fmt::format(
        "{}: line {}: found binary data (a zero byte); a trace is text, one record a line", name_,
        line_number_));
  }
  reject("the line is over the limit of 1 MiB; put each record on a line of its own");
}

void LineReader::refuse_error_cell() const {
  const std::string_view comment = line_.substr(std::min(line_.find('#'), line_.size()));
  if (std::ranges::any_of(kErrorCells,
                          [&](std::string_view cell) { return comment.starts_with(cell); })) {
    reject("this is a spreadsheet's error, and no comment; mend the cell or delete the row");
  }
}

}  // namespace dicecache
