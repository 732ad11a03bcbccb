#include "sim/trace/text/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/columns/column_guess.hpp"
#include "sim/trace/text/detection.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/text_trace.hpp"

namespace dicecache {

Readings::Readings(SourceOptions options, std::span<const TraceFormat> formats,
                   std::uint32_t line_bytes)
    : options_(std::move(options)), formats_(formats), line_bytes_(line_bytes) {}

void Readings::look_at(std::string_view header, std::string_view rows) {
  constexpr std::size_t kEnoughRows = 1024;
  header_ = header;
  rows_.clear();
  for (const std::string_view row : sample_lines(rows, kEnoughRows)) {
    rows_.append(row) += '\n';
  }
}

std::vector<Reference> Readings::try_out(const Reading& reading,
                                         std::string_view further_row) const {
  if (formats_.empty() || (reading.format.empty() && reading.columns.empty())) {
    return {};
  }
  SourceOptions options;
  options.format = reading.format;
  options.columns = options_.columns;
  options.columns.names = reading.columns;
  options.radix = reading.is_decimal ? options_.radix.value_or(10) : options_.radix;
  std::vector<Reference> references;
  try {
    const OpenedSource source = open_text_trace(
        std::make_unique<BytesInMemory>(fmt::format("{}\n{}{}\n", header_, rows_, further_row)),
        options, {.address_bits = 64}, {}, {.formats = formats_, .is_trial = true});
    for (Batch batch; !(batch = source.references->next()).empty();) {
      references.insert(references.end(), batch.begin(), batch.end());
    }
  } catch (const InputError&) {
    return {};
  }
  return references;
}

ColumnLayout Readings::columns_of(const Reading& reading) const {
  if (reading.format.empty()) {
    return parse_columns(reading.columns);
  }
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const LineSyntax& syntax = *find_format(reading.format, formats_).lines();
  ColumnLayout layout;
  if (const std::optional<TextRecord> record =
          first_record(syntax, {.sample = rows}, rows.front())) {
    layout.address.index = field_index(rows.front(), record->address_text);
    if (record->size_at != nullptr) {
      layout.size = {field_index(rows.front(), {record->size_at, 1})};
    }
  }
  return layout;
}

Reading Readings::by_columns(std::string_view names) const {
  if (names.empty()) {
    return {};
  }
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const CellSplitter splitter = likely_splitter(rows.front());
  const std::size_t column = parse_columns(names).address.index;
  std::uint64_t decimal_bits = 0;
  std::uint64_t hexadecimal_bits = 0;
  for (const std::string_view row : rows) {
    const Cells cells = splitter.split(row);
    if (column >= cells.size() || !is_decimal(without_colon(cells[column]))) {
      return {.columns = std::string(names)};
    }
    decimal_bits |= read_number(without_colon(cells[column]), 10).value;
    hexadecimal_bits |= read_number(without_colon(cells[column]), 16).value;
  }
  return {.columns = std::string(names),
          .is_decimal = std::countr_zero(decimal_bits) >= std::countr_zero(hexadecimal_bits)};
}

std::string Readings::show(const std::vector<Reading>& readings,
                           std::string_view further_row) const {
  constexpr std::array kKinds{"read", "write", "fetch", "write-back", "invalidation"};
  std::vector<std::string> shown;
  for (const Reading& reading : readings) {
    if (const std::vector<Reference> references = try_out(reading, further_row);
        !references.empty()) {
      const Reference& first = references.front();
      const ColumnLayout layout = columns_of(reading);
      shown.push_back(fmt::format(
          "{} {}{}{} takes column {} for the address{} (the first row is a {} of {} byte{} at "
          "{:#x})",
          reading.format.empty() ? "--columns" : "--format", reading.columns, reading.format,
          reading.is_decimal && !options_.radix ? " --radix 10" : "", layout.address.index + 1,
          layout.size ? fmt::format(" and column {} for the size", layout.size->index + 1) : "",
          kKinds.at(static_cast<std::size_t>(first.kind)), first.size, first.size == 1 ? "" : "s",
          first.address));
    }
  }
  return join(shown, "; ");
}

bool Readings::differ(const Reading& one, const Reading& other) const {
  const auto lines = [&](const Reference& reference) {
    return std::pair(reference.address / line_bytes_, reference.last_byte() / line_bytes_);
  };
  const std::vector<Reference> first = try_out(one);
  const std::vector<Reference> second = try_out(other);
  return !first.empty() && !second.empty() && !std::ranges::equal(first, second, {}, lines, lines);
}

Doubt Readings::doubt_about(const Reading& chosen) const {
  // A few large references may well have small addresses.
  constexpr std::size_t kFewRows = 8;
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const ColumnLayout taken = columns_of(chosen);
  // An operation and an address leave nothing to choose, and most traces are spared the work.
  const bool is_plain = field_at(rows.front(), 2).empty() && field_at(rows.front(), 0).size() == 1;
  if (is_plain || rows.size() < (taken.size ? kFewRows : 2)) {
    return {};
  }
  const ColumnGuess guess(header_, rows);
  const char* const place = field_at(rows.front(), taken.address.index).data();
  const auto address = static_cast<std::size_t>(
      std::ranges::count_if(guess.splitter().split(rows.front()),
                            [&](std::string_view cell) { return cell.data() <= place; }) -
      1);
  const ColumnLayout layout = guess.layout_around(guess.likeliest_address(address));
  const bool adds_sizes =
      layout.size && !taken.size && differ(chosen, {.columns = layout.spelling()});
  if (layout.address.index == address && !adds_sizes) {
    return {};
  }
  return {.reason = "its columns can be taken in two ways",
          .columns = layout.spelling(),
          .is_as_likely =
              adds_sizes || guess.lead(layout.address.index, address) >= ColumnGuess::kClearLead};
}

std::string Readings::advice(std::string_view row) const {
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const ColumnGuess guess(header_, rows);
  std::vector<Reading> likely;
  for (const ColumnLayout& layout : guess.layouts()) {
    likely.push_back(by_columns(layout.spelling()));
  }
  const std::string hints = show(likely, row);
  return fmt::format("the row's columns are {}; {}{}",
                     numbered_cells(guess.splitter().split(row.empty() ? rows.front() : row)),
                     !hints.empty() ? hints
                                    : "name them with --columns, using the words op, address, "
                                      "size, pc and skip, and the writes with --write-words",
                     mention_of_units());
}

std::string Readings::mention_of_units() const {
  return options_.columns.address_unit == 0 &&
                 ColumnGuess(header_, sample_lines(rows_)).may_count_blocks()
             ? "; if the numbers count blocks, --address-unit and --size-unit give the bytes in one"
             : "";
}

}  // namespace dicecache
