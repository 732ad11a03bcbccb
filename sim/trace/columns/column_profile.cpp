#include "sim/trace/columns/column_profile.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>
#include <tuple>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kMostOperationWords = 8;

void add_cell(std::string_view cell, ColumnProfile& column, std::set<std::uint64_t>& seen) {
  constexpr std::uint64_t kSectorBytes = 512;
  column.filled += cell.empty() ? 0 : 1;
  column.operations += find_column_operation(cell) != nullptr ? 1 : 0;
  column.plain_operations += find_operation(cell) != nullptr ? 1 : 0;
  column.numeric += looks_numeric(cell) ? 1 : 0;
  if (std::vector<std::string_view>& words = column.distinct_words;
      !cell.empty() && !looks_numeric(cell) && words.size() <= kMostOperationWords &&
      std::ranges::count(words, cell) == 0) {
    words.push_back(cell);
  }
  const FieldNumber decimal = read_cell_number(cell, 10);
  const FieldNumber number = decimal.valid ? decimal : read_number(cell, 16);
  if (!number.valid) {
    return;
  }
  ++column.numbers;
  column.prefixed += has_hex_prefix(cell) ? 1 : 0;
  column.decimals += decimal.valid && !has_hex_prefix(cell) ? 1 : 0;
  const bool is_sectors =
      number.value % kSectorBytes == 0 && number.value != 0 && number.value <= Reference::kMaxSize;
  column.sizes += is_usual_size(number.value) || is_sectors ? 1 : 0;
  column.largest = std::max(column.largest, number.value);
  column.trend.add(number.value);
  seen.insert(number.value);
  column.distinct_numbers = seen.size();
}

/// Addresses are large, vary, and do not simply count up.
auto likeness_to_addresses(const ColumnProfile& column) {
  return std::tuple(column.is_mostly(column.numbers), column.largest > kLargestSmallNumber,
                    column.prefixed != 0 || column.has_bare_hex() || !column.trend.counts_up(),
                    !column.is_all(column.sizes), column.prefixed != 0 || column.has_bare_hex(),
                    column.largest > Reference::kMaxSize, column.distinct_numbers, column.largest);
}

/// The delimiter alone, unless blanks part numbers that it leaves together.
CellSplitter likely_splitter(std::string_view row) {
  const CellSplitter first = splitters_for(row).front();
  const auto numbers = [&](const CellSplitter& splitter) {
    return std::ranges::count_if(splitter.split(row), looks_numeric);
  };
  return first.delimiter != ';' && numbers({}) > numbers(first) ? CellSplitter{} : first;
}

/// The first from `start` on that passes, or else the first before it.
template <class Test>
std::optional<std::size_t> find_column(const std::vector<ColumnProfile>& columns,
                                       const ColumnLayout& taken, std::size_t start, Test test) {
  for (std::size_t turn = 0; turn < columns.size(); ++turn) {
    const std::size_t index = (start + turn) % columns.size();
    if (index != taken.address.index && index != taken.operation && test(columns[index])) {
      return index;
    }
  }
  return std::nullopt;
}

}  // namespace

bool ColumnProfile::may_be_operations() const {
  return is_all(numbers) ? largest == 1 && distinct_numbers == 2
                         : numeric == 0 && distinct_words.size() > 1 &&
                               distinct_words.size() <= kMostOperationWords;
}

std::vector<ColumnProfile> profile_columns(TextLines rows, CellSplitter splitter,
                                           std::size_t least) {
  constexpr std::size_t kMostColumns = 256;
  std::vector<ColumnProfile> columns(least);
  std::vector<std::set<std::uint64_t>> seen(least);
  Cells cells;
  for (const std::string_view row : rows) {
    splitter.split(row, cells);
    cells.resize(std::min(cells.size(), std::max(kMostColumns, least)));
    columns.resize(std::max(columns.size(), cells.size()));
    seen.resize(columns.size());
    for (std::size_t index = 0; index < cells.size(); ++index) {
      add_cell(without_colon(cells[index]), columns[index], seen[index]);
    }
  }
  return columns;
}

std::string guess_columns(TextLines sample) {
  // Every text trace pays for this, though few need the advice.
  constexpr std::size_t kEnoughRows = 128;
  sample = sample.first(std::min(sample.size(), kEnoughRows));
  const std::vector<ColumnProfile> columns =
      profile_columns(sample, likely_splitter(sample.front()), 1);
  const auto address = std::ranges::max_element(columns, {}, likeness_to_addresses);
  if (!address->is_mostly(address->numbers)) {
    return "skip,op,address,size,pc";
  }
  ColumnLayout layout{.address = {static_cast<std::size_t>(address - columns.begin())}};
  layout.operation = find_column(columns, layout, 0, [](const ColumnProfile& column) {
    return column.is_mostly(column.operations);
  });
  if (const auto size =
          find_column(columns, layout, layout.address.index, [](const ColumnProfile& column) {
            return column.is_all(column.sizes) && column.largest > 2;
          })) {
    layout.size = {*size};
  }
  const ColumnProfile& first = columns.front();
  if (!layout.operation && layout.address.index != 0 && first.is_all(first.numbers) &&
      first.largest <= 2 && first.distinct_numbers > 1) {
    layout.operation = 0;
  }
  if (!layout.operation) {
    layout.operation =
        find_column(columns, layout, 0, std::mem_fn(&ColumnProfile::may_be_operations));
  }
  return layout.spelling();
}

std::string columns_advice(std::string_view row, std::string_view likely_columns) {
  return fmt::format("the row's columns are {}, and --columns can name them, as in --columns {}",
                     numbered_cells(likely_splitter(row).split(row)), likely_columns);
}

}  // namespace dicecache
