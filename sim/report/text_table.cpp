#include "sim/report/text_table.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

namespace dicecache {
namespace {

constexpr std::size_t kColumnGap = 2;

}  // namespace

TextTable::TextTable(std::vector<Column> columns) : columns_(std::move(columns)) {}

void TextTable::add_row(std::vector<std::string> cells, std::string remark) {
  rows_.push_back({.cells = std::move(cells), .remark = std::move(remark)});
}

std::vector<std::size_t> TextTable::column_widths() const {
  std::vector<std::size_t> widths;
  std::size_t after_first = 0;
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    std::size_t width = 0;
    for (const Row& row : rows_) {
      width = std::max(width, row.cells.at(index).size());
    }
    if (width != 0) {
      width = std::max({width, columns_[index].upper.size(), columns_[index].lower.size()});
      after_first += index == 0 ? 0 : kColumnGap + width;
    }
    widths.push_back(width);
  }
  const std::size_t room = kPageWidth - std::min(after_first, kPageWidth - 1);
  widths.front() = std::min(widths.front(), room);
  return widths;
}

std::string TextTable::line(std::vector<std::string> cells,
                            const std::vector<std::size_t>& widths) const {
  std::string text;
  if (cells.front().size() > widths.front()) {
    text = std::exchange(cells.front(), "") + "\n";
  }
  for (std::size_t index = 0; index < cells.size(); ++index) {
    if (widths[index] != 0) {
      const std::string padding(widths[index] - cells[index].size(), ' ');
      text +=
          columns_[index].align == Align::kLeft ? cells[index] + padding : padding + cells[index];
      text.append(kColumnGap, ' ');
    }
  }
  text.erase(text.find_last_not_of(' ') + 1);
  return text + "\n";
}

std::string TextTable::text() const {
  const std::vector<std::size_t> widths = column_widths();
  std::vector<std::string> upper;
  std::vector<std::string> lower;
  std::vector<std::string> rule;
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    upper.push_back(columns_[index].upper);
    lower.push_back(columns_[index].lower);
    rule.emplace_back(widths[index], '-');
  }
  std::string text = line(upper, widths) + line(lower, widths) + line(rule, widths);
  for (const Row& row : rows_) {
    text += line(row.cells, widths);
    if (!row.remark.empty()) {
      text += wrapped(row.remark, kRemarkIndent);
    }
  }
  return text;
}

std::string wrapped(const std::string& paragraph, std::size_t indent) {
  std::string text;
  std::string line(indent, ' ');
  std::istringstream words(paragraph);
  for (std::string word; words >> word;) {
    if (line.size() > indent && line.size() + 1 + word.size() > kPageWidth) {
      text += line + "\n";
      line.assign(indent, ' ');
    }
    line += line.size() > indent ? " " + word : word;
  }
  return text + line + "\n";
}

}  // namespace dicecache
