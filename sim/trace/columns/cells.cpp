#include "sim/trace/columns/cells.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {
namespace {

std::string_view bare_cell(std::string_view cell) {
  // 0x1a is the end-of-file mark of DOS.
  const auto is_padding = [](char letter) {
    return letter == ' ' || letter == '"' || letter == '\t' || letter == '\x1a';
  };
  while (!cell.empty() && is_padding(cell.front())) {
    cell.remove_prefix(1);
  }
  while (!cell.empty() && is_padding(cell.back())) {
    cell.remove_suffix(1);
  }
  return cell;
}

/// A # inside a cell, as in "row#" or "#N/A", is text.
bool starts_comment(std::string_view row, std::size_t place) {
  return row[place] == '#' && place != 0 && row[place - 1] == ' ' &&
         (place + 1 == row.size() || row[place + 1] == ' ');
}

}  // namespace

[[gnu::flatten]] void CellSplitter::split(std::string_view row, Cells& cells) const {
  cells.clear();
  if (delimiter == '\0') {
    for (Fields fields(row); !fields.exhausted();) {
      cells.push_back(fields.next());
    }
    return;
  }
  bool quoted = false;
  std::size_t start = 0;
  std::size_t place = 0;
  for (; place < row.size(); ++place) {
    // Digits and letters come after the quote and the #.
    if (row[place] > '#' && row[place] != delimiter) [[likely]] {
      continue;
    }
    if (!quoted && starts_comment(row, place)) {
      break;
    }
    quoted = quoted != (row[place] == '"');
    if (row[place] == delimiter && !quoted) {
      cells.push_back(bare_cell(row.substr(start, place - start)));
      start = place + 1;
    }
  }
  cells.push_back(bare_cell(row.substr(start, place - start)));
}

std::vector<CellSplitter> splitters_for(std::string_view row) {
  std::vector<CellSplitter> splitters;
  // Where semicolons part the cells, a comma may be a decimal point.
  for (const char delimiter : {';', '\t', ',', '|'}) {
    if (const CellSplitter splitter{delimiter}; splitter.split(row).size() > 1) {
      splitters.push_back(splitter);
    }
  }
  // Colons are also found in times and labels, so they count only where nothing else parts a row.
  if (splitters.empty() && CellSplitter{}.split(row).size() == 1 &&
      trim(row).find(':') < trim(row).size() - 1) {
    splitters.push_back({':'});
  }
  splitters.emplace_back();
  return splitters;
}

std::string numbered_cells(const Cells& cells) {
  constexpr std::size_t kMostShown = 12;
  std::vector<std::string> shown;
  for (std::size_t index = 0; index < std::min(cells.size(), kMostShown); ++index) {
    shown.push_back(fmt::format("{}: {}", index + 1, quote(cells[index])));
  }
  if (cells.size() > kMostShown) {
    shown.push_back(fmt::format("and {} more", cells.size() - kMostShown));
  }
  return join(shown, ", ");
}

}  // namespace dicecache
