#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sim/trace/bytes/line_blocks.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {

/// Removes the first line from `text`, and returns it without its line end. As in a spreadsheet, a
/// line end inside a quoted cell does not end the line.
std::string_view take_line(std::string_view& text);

/// Goes through the lines of a text file that are neither blank nor comments, and says in errors
/// which one is at fault.
class LineReader {
 public:
  LineReader(std::unique_ptr<ByteSource> bytes, std::string name, std::size_t block_bytes);

  /// False at the end.
  bool advance() {
    while (advance_to_any_line()) {
      if (!Fields(line_).exhausted()) {
        return true;
      }
      keep_comment();
    }
    return false;
  }

  /// The latest comments in a row, each from its #, and whether no other line has followed them.
  const std::string& comments() const { return comments_; }
  bool is_in_comments() const { return comment_line_ == line_number_; }

  std::string_view line() const { return line_; }
  std::uint64_t line_number() const { return line_number_; }
  const std::string& name() const { return name_; }

  /// Whether the file stops inside this line.
  bool is_unterminated() const {
    return block_.empty() && line_.data() + line_.size() == block_.data();
  }

  /// The lines after this one that are already in memory.
  std::string_view ahead() const { return block_; }

  /// Passes over the start of ahead(), which someone else has read.
  void skip(std::size_t bytes, std::size_t lines) {
    block_.remove_prefix(bytes);
    line_number_ += lines;
  }

  /// Makes this line the first of ahead() again.
  void put_back() {
    block_ = std::string_view(&line_.front(), block_.data() + block_.size());
    --line_number_;
    line_ends_in_cells_ = 0;
  }

  std::optional<double> fraction_read() const { return blocks_.fraction_read(); }

  /// Throws InputError for this line.
  [[noreturn]] void reject(std::string_view reason) const;

 private:
  bool advance_to_any_line() {
    if (block_.empty()) {
      block_ = blocks_.next();
      if (block_.empty()) {
        return false;
      }
    }
    LineScan scan(block_);
    line_number_ += 1 + std::exchange(line_ends_in_cells_, 0);
    if (scan.has_quote) {
      scan_quoted_cells(scan);
    }
    line_ = take_up_to_line_end(block_, scan.length);
    if (scan.has_zero || line_.size() > kMaxTextLineBytes) [[unlikely]] {
      reject_bytes(scan.has_zero);
    }
    // Files joined with cat keep their marks.
    if (line_.starts_with(kUtf8Mark)) {
      line_.remove_prefix(kUtf8Mark.size());
    }
    return true;
  }

  void scan_quoted_cells(LineScan& scan);
  [[noreturn]] void reject_bytes(bool has_zero) const;
  void keep_comment();

  std::string name_;
  LineBlocks blocks_;
  std::string_view block_;
  std::string_view line_;
  std::uint64_t line_number_ = 0;
  std::uint64_t line_ends_in_cells_ = 0;
  std::string comments_;
  std::uint64_t comment_line_ = 0;
};

}  // namespace dicecache
