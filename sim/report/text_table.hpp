#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace dicecache {

constexpr std::size_t kPageWidth = 100;
constexpr std::size_t kRemarkIndent = 4;

/// Aligned columns for a terminal. A column with no text in any row is left out, and a first cell
/// that would push its row past the page gets a line of its own.
class TextTable {
 public:
  enum class Align : std::uint8_t { kLeft, kRight };

  struct Column {
    /// The two lines of the heading.
    std::string upper;
    std::string lower;
    Align align = Align::kRight;
  };

  explicit TextTable(std::vector<Column> columns);

  /// One cell a column. The remark is indented under them.
  void add_row(std::vector<std::string> cells, std::string remark = {});

  /// Whether the columns after the first leave room on the page for its heading.
  bool fits_page() const { return column_widths().front() >= columns_.front().lower.size(); }

  std::string text() const;

 private:
  struct Row {
    std::vector<std::string> cells;
    std::string remark;
  };

  std::vector<std::size_t> column_widths() const;
  std::string line(std::vector<std::string> cells, const std::vector<std::size_t>& widths) const;

  std::vector<Column> columns_;
  std::vector<Row> rows_;
};

/// Breaks a paragraph at spaces to fit the page, and ends it with a newline.
std::string wrapped(const std::string& paragraph, std::size_t indent = 0);

}  // namespace dicecache
