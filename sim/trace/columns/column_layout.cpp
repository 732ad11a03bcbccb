#include "sim/trace/columns/column_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/columns/column_names.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

/// NAME or NAME:RADIX.
std::optional<unsigned> take_radix(std::string_view& column) {
  const std::size_t colon = column.find(':');
  if (colon == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view radix = trim(column.substr(colon + 1));
  if (radix != "10" && radix != "16") {
    throw InputError(fmt::format("found {}; the radix of a column is 10 or 16, as in address:10",
                                 quote(column)));
  }
  column = trim(column.substr(0, colon));
  return radix == "10" ? 10 : 16;
}

template <class Place>
void place_once(std::optional<Place>& place, const Place& value, std::string_view what) {
  if (place) {
    throw InputError(fmt::format("found two columns for {}; make one of them skip", what));
  }
  place = value;
}

void place_column(std::string_view name, std::optional<NumberColumn>& address,
                  ColumnLayout& layout) {
  const NumberColumn column{.index = layout.named++, .radix = take_radix(name)};
  switch (const ColumnRole role = is_word(name, "skip") ? ColumnRole::kOther : role_of_name(name)) {
    case ColumnRole::kUnknown:
      throw InputError(unknown_name("column", name, {"skip", "op", "address", "size", "pc"}));
    case ColumnRole::kOther:
      break;
    case ColumnRole::kOwner:
      layout.owners.push_back({.index = column.index, .name = std::string(name)});
      break;
    case ColumnRole::kSize:
    case ColumnRole::kSizeInUnits:
      place_once(layout.size, column, "the size");
      break;
    case ColumnRole::kProgramCounter:
      place_once(layout.program_counter, column, "the program counter");
      break;
    case ColumnRole::kKind:
    case ColumnRole::kOperation:
    case ColumnRole::kWriteFlag:
    case ColumnRole::kReadFlag:
      layout.operation_style = operation_style_of(role);
      place_once(layout.operation, column.index, "the operation");
      break;
    default:
      layout.holds_blocks = role == ColumnRole::kBlock;
      place_once(address, column, "the address");
  }
}

/// As in "S 0x2038, 16", where a blank parts the first two columns and a comma the rest.
bool holds_several_columns(std::string_view cell) {
  const Cells parts = CellSplitter{}.split(cell);
  const auto is_telling = [](std::string_view part) {
    return has_hex_prefix(part) || find_operation(part) != nullptr;
  };
  return parts.size() > 1 && std::ranges::any_of(parts, is_telling) &&
         std::ranges::any_of(parts, looks_numeric) &&
         std::ranges::all_of(
             parts, [&](std::string_view part) { return is_telling(part) || looks_numeric(part); });
}

}  // namespace

OperationStyle operation_style_of(ColumnRole role) {
  if (role == ColumnRole::kReadFlag) {
    return OperationStyle::kReadFlag;
  }
  return role == ColumnRole::kWriteFlag ? OperationStyle::kWriteFlag : OperationStyle::kWords;
}

std::size_t ColumnLayout::least_cells() const {
  return 1 + std::max({address.index, size.value_or(address).index,
                       program_counter.value_or(address).index, operation.value_or(0)});
}

std::string ColumnLayout::spelling() const {
  std::vector<std::string> names(least_cells(), "skip");
  names[address.index] = "address";
  if (size) {
    names[size->index] = "size";
  }
  if (program_counter) {
    names[program_counter->index] = "pc";
  }
  if (operation) {
    constexpr std::array kByStyle{"op", "is_write", "is_read"};
    names[*operation] = kByStyle.at(static_cast<std::size_t>(operation_style));
  }
  return join(names, ",");
}

bool ColumnLayout::agrees_with(const TextRecord& record, std::string_view line) const {
  const auto is_in = [&](const char* place, const std::optional<NumberColumn>& column) {
    return place == nullptr ? !column : column && field_index(line, {place, 1}) == column->index;
  };
  return operation && operation_style != OperationStyle::kReadFlag &&
         is_in(record.operation_at, NumberColumn{*operation}) &&
         is_in(record.address_text.data(), address) && is_in(record.size_at, size) &&
         is_in(record.counter_at, program_counter);
}

ColumnLayout parse_columns(std::string_view names) {
  ColumnLayout layout;
  std::optional<NumberColumn> address;
  // Here a colon comes before a radix.
  const CellSplitter splitter = splitters_for(names).front();
  for (const std::string_view name :
       (splitter.delimiter == ':' ? CellSplitter{} : splitter).split(names)) {
    place_column(name, address, layout);
  }
  if (!address) {
    throw InputError(
        fmt::format("{} has no address; name that column too, as in op,address", quote(names)));
  }
  layout.address = *address;
  return layout;
}

ColumnLayout layout_from_options(const ColumnOptions& options, std::string_view first_row) {
  ColumnLayout layout;
  try {
    layout = parse_columns(options.names);
  } catch (const InputError& error) {
    throw InputError(fmt::format("--columns: {}", error.what()));
  }
  layout.options = options;
  const std::vector<CellSplitter> splitters = splitters_for(first_row);
  const auto finds_address = [&](const CellSplitter& splitter) {
    const Cells cells = splitter.split(first_row);
    return cells.size() >= layout.least_cells() &&
           std::ranges::none_of(std::span(cells).first(layout.least_cells()),
                                holds_several_columns) &&
           read_cell_number(without_colon(cells[layout.address.index]), 16).valid;
  };
  const auto found = std::ranges::find_if(splitters, finds_address);
  // Blanks would cut 2,5E+09 or "1,024" at the comma, and find a number where there is none.
  const bool trusts_first = splitters.front().delimiter == ';' &&
                            splitters.front().split(first_row).size() >= layout.least_cells();
  layout.splitter = found == splitters.end() || trusts_first ? splitters.front() : *found;
  return layout;
}

}  // namespace dicecache
