#include "sim/trace/columns/column_profile.hpp"

#include <algorithm>
#include <numeric>

#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kMostOperationWords = 8;

void add_cell(std::string_view cell, ColumnProfile& column,
              std::vector<std::string_view>& numbers) {
  column.filled += cell.empty() ? 0 : 1;
  if (find_column_operation(cell) != nullptr) {
    ++column.operations;
    column.plain_operations += find_operation(cell) != nullptr ? 1 : 0;
    column.sure_operations += letter_index(cell, "smi") == std::string_view::npos ? 1 : 0;
  }
  column.numeric += looks_numeric(cell) ? 1 : 0;
  if (std::vector<std::string_view>& words = column.distinct_words;
      !cell.empty() && !looks_numeric(cell) && words.size() <= kMostOperationWords &&
      std::ranges::count(words, cell) == 0) {
    words.push_back(cell);
  }
  const FieldNumber decimal = read_size_number(cell, 10);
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
  numbers.push_back(cell);
}

/// One cell with a letter shows that the others are hexadecimal too.
void sum_up(const std::vector<std::string_view>& numbers, ColumnProfile& column) {
  std::vector<std::uint64_t> values;
  for (const std::string_view cell : numbers) {
    values.push_back(read_size_number(cell, column.has_bare_hex() ? 16 : 10).value);
    column.step = std::gcd(column.step, values.back());
  }
  std::ranges::sort(values);
  column.distinct_numbers = values.size() - std::ranges::unique(values).size();
  if (!values.empty()) {
    column.smallest = values.front();
    column.median = values[column.distinct_numbers / 2];
  }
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
  std::vector<std::vector<std::string_view>> numbers(least);
  Cells cells;
  for (const std::string_view row : rows) {
    splitter.split(row, cells);
    cells.resize(std::min(cells.size(), std::max(kMostColumns, least)));
    columns.resize(std::max(columns.size(), cells.size()));
    numbers.resize(columns.size());
    for (std::size_t index = 0; index < cells.size(); ++index) {
      add_cell(without_colon(cells[index]), columns[index], numbers[index]);
    }
  }
  for (std::size_t index = 0; index < columns.size(); ++index) {
    sum_up(numbers[index], columns[index]);
  }
  return columns;
}

}  // namespace dicecache
