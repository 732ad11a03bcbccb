#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dicecache {

using Cells = std::vector<std::string_view>;

/// Cuts rows into cells, without their quotes and the blanks around them.
struct CellSplitter {
  /// With none, cells are parted as Fields parts them.
  char delimiter = '\0';

  void split(std::string_view row, Cells& cells) const;

  Cells split(std::string_view row) const {
    Cells cells;
    split(row, cells);
    return cells;
  }
};

/// Those that cut `row` into two cells or more, the likeliest first, and last the one for blanks.
std::vector<CellSplitter> splitters_for(std::string_view row);

/// For a message: 1: 'r', 2: '4096', and so on.
std::string numbered_cells(const Cells& cells);

}  // namespace dicecache
