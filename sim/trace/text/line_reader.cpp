#include "sim/trace/text/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kLongestQuotedRow = std::size_t{1} << 20U;

/// The length of the first line of `text`, with all of each quoted cell. None if the text ends
/// inside one. A quote that does not both start and end a cell is a character like any other.
std::optional<std::size_t> length_with_quoted_cells(std::string_view text) {
  constexpr std::string_view kCellEnds = ",;\t|\r\n";
  constexpr std::size_t kNone = std::string_view::npos;
  const std::size_t first_line = LineScan(text).length;
  if (first_line >= kLongestQuotedRow ||
      std::ranges::count(text.substr(0, first_line), '"') % 2 == 0) {
    return first_line;
  }
  text = text.substr(0, kLongestQuotedRow);
  std::size_t place = 0;
  for (; (place = text.find_first_of("\"#\r\n", place)) != kNone && text[place] >= '"'; ++place) {
    if (text[place] == '#' && (place == 0 || text[place - 1] == ' ')) {
      return place + LineScan(text.substr(place)).length;
    }
    const std::size_t before = text.substr(0, place).find_last_not_of(' ');
    if (text[place] == '#' || (before != kNone && kCellEnds.find(text[before]) == kNone)) {
      continue;
    }
    std::size_t close = text.find('"', place + 1);
    while (close != kNone && text.substr(close).starts_with("\"\"")) {
      close = text.find('"', close + 2);
    }
    if (close == kNone) {
      return text.size() < kLongestQuotedRow ? std::nullopt : std::optional(first_line);
    }
    const std::size_t after = text.find_first_not_of(' ', close + 1);
    place = after == kNone || kCellEnds.find(text[after]) != kNone ? close : place;
  }
  return std::min(place, text.size());
}

}  // namespace

std::string_view take_line(std::string_view& text) {
  const LineScan scan(text);
  return take_up_to_line_end(
      text, scan.has_quote ? length_with_quoted_cells(text).value_or(scan.length) : scan.length);
}

LineReader::LineReader(std::unique_ptr<ByteSource> bytes, std::string name, std::size_t block_bytes)
    : name_(std::move(name)), blocks_(decode_text(std::move(bytes), name_), block_bytes) {}

void LineReader::reject(std::string_view reason) const {
  throw InputError(
      fmt::format("{}: line {}: found {}: {}", name_, line_number_, quote(line_), reason));
}

void LineReader::scan_quoted_cells(LineScan& scan) {
  std::optional<std::size_t> length = length_with_quoted_cells(block_);
  for (std::size_t had = 0; !length && had != block_.size();) {
    had = block_.size();
    block_ = blocks_.next_after(block_);
    length = length_with_quoted_cells(block_);
  }
  if (length && *length > scan.length) {
    scan.length = *length;
    line_ends_in_cells_ =
        static_cast<std::uint64_t>(std::ranges::count(block_.substr(0, scan.length), '\n'));
  }
}

void LineReader::reject_bytes(bool has_zero) const {
  // A crash can leave a run of zeros in place of records, even in a line's ignored rest.
  if (has_zero) {
    throw InputError(fmt::format(
        "{}: line {}: found binary data (a zero byte); a trace is text, one record a line", name_,
        line_number_));
  }
  reject("the line is over the limit of 16 MiB; put each record on a line of its own");
}

void LineReader::keep_comment() {
  const std::string_view comment = line_.substr(std::min(line_.find('#'), line_.size()));
  if (std::ranges::any_of(kErrorCells,
                          [&](std::string_view cell) { return comment.starts_with(cell); })) {
    reject("this is a spreadsheet's error, and no comment; mend the cell or delete the row");
  }
  if (std::exchange(comment_line_, line_number_) + 1 != line_number_ ||
      comments_.size() > kLongestQuotedRow) {
    comments_.clear();
  }
  comments_ += comment.empty() ? "" : "\n" + std::string(comment);
}

}  // namespace dicecache
