#include "sim/trace/text/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/collecting/reference_gate.hpp"
#include "sim/trace/columns/column_guess.hpp"
#include "sim/trace/text/detection.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/text_plan.hpp"

namespace dicecache {
namespace {

/// Counts from 0.
std::size_t column_at(const char* place, std::string_view row, CellSplitter splitter) {
  const Cells cells = splitter.split(row);
  return std::ranges::count_if(cells, [&](std::string_view cell) { return cell.data() <= place; }) -
         1;
}

}  // namespace

struct Readings::Trial {
  /// The first and the last line of memory that each access touches.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> lines{};
  std::size_t rows = 0;
  TextRecord first{};
  std::size_t address_column = 0;
  std::optional<std::size_t> size_column{};
};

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

std::optional<Readings::Trial> Readings::try_out(const Reading& reading,
                                                 std::string_view further_row) const {
  if (formats_.empty() || (reading.format.empty() && reading.columns.empty())) {
    return std::nullopt;
  }
  SourceOptions options = options_;
  options.format = reading.format;
  options.columns.names = reading.columns;
  options.radix = reading.is_decimal ? options.radix.value_or(10) : options.radix;
  Trial trial;
  try {
    LineReader lines(
        std::make_unique<BytesInMemory>(fmt::format("{}\n{}{}\n", header_, rows_, further_row)), "",
        kTextBlockBytes);
    const TextPlan plan = plan_reading(lines, options, formats_, {});
    ReferenceGate gate(RefFilter::kAll, 64);
    for (TextRecords records; lines.advance(); records.clear()) {
      const LineStatus status = plan.parser->parse(lines.line(), records);
      if (status == LineStatus::kNoRecord || lines.line() == plan.header) {
        continue;
      }
      if (status != LineStatus::kRecord) {
        return std::nullopt;
      }
      if (trial.rows++ == 0) {
        const CellSplitter splitter = plan.layout ? plan.layout->splitter : CellSplitter{};
        trial.first = records.front();
        trial.address_column = column_at(trial.first.address_text.data(), lines.line(), splitter);
        if (trial.first.size_at != nullptr) {
          trial.size_column = column_at(trial.first.size_at, lines.line(), splitter);
        }
      }
      for (const TextRecord& record : records) {
        const std::uint64_t address = record.address.value;
        if (record.address.too_wide ||
            gate.judge(record.kind, address, record.size) != ReferenceGate::Verdict::kPass) {
          return std::nullopt;
        }
        for (int turn = record.modifies ? 2 : 1; turn > 0 && record.kind <= RefKind::kFetch;
             --turn) {
          trial.lines.emplace_back(address / line_bytes_,
                                   (address + record.size - 1) / line_bytes_);
        }
      }
    }
  } catch (const InputError&) {
    return std::nullopt;
  }
  return trial;
}

Reading Readings::by_columns(const std::string& names) const {
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const CellSplitter splitter = likely_splitter(rows.front());
  const std::size_t column = parse_columns(names).address.index;
  std::uint64_t decimal_bits = 0;
  std::uint64_t hexadecimal_bits = 0;
  for (const std::string_view row : rows) {
    const Cells cells = splitter.split(row);
    if (column >= cells.size() || !is_decimal(without_colon(cells[column]))) {
      return {.columns = names};
    }
    decimal_bits |= read_number(without_colon(cells[column]), 10).value;
    hexadecimal_bits |= read_number(without_colon(cells[column]), 16).value;
  }
  return {.columns = names,
          .is_decimal = std::countr_zero(decimal_bits) >= std::countr_zero(hexadecimal_bits)};
}

std::string Readings::show(const Reading& reading, std::string_view further_row) const {
  const std::optional<Trial> trial = try_out(reading, further_row);
  if (!trial) {
    return {};
  }
  constexpr std::array kKinds{"read", "write", "fetch", "write-back", "invalidation"};
  const std::uint64_t size = trial->first.size;
  return fmt::format(
      "{}{} takes column {} for the address{} (the first row is a {} of {} byte{} at {:#x})",
      reading.format.empty() ? "--columns " + reading.columns
                             : fmt::format("--format {}", reading.format),
      reading.is_decimal && !options_.radix ? " --radix 10" : "", trial->address_column + 1,
      trial->size_column ? fmt::format(" and column {} for the size", *trial->size_column + 1) : "",
      kKinds.at(static_cast<std::size_t>(trial->first.kind)), size, size == 1 ? "" : "s",
      trial->first.address.value);
}

bool Readings::differ(const Reading& one, const Reading& other) const {
  const std::optional<Trial> first = try_out(one);
  const std::optional<Trial> second = try_out(other);
  return first && second && first->lines != second->lines;
}

std::optional<Reading> Readings::rival_of(const Reading& chosen) const {
  const std::vector<std::string_view> rows = sample_lines(rows_);
  // An operation and an address leave nothing to choose, and most traces are spared the work.
  const bool is_plain = field_at(rows.front(), 2).empty() && field_at(rows.front(), 0).size() == 1;
  const std::optional<Trial> trial = is_plain ? std::nullopt : try_out(chosen);
  // A few large references may well have small addresses.
  constexpr std::size_t kFewRows = 8;
  if (!trial || rows.size() == 1 || (trial->size_column && rows.size() < kFewRows)) {
    return {};
  }
  const ColumnGuess guess(header_, rows);
  const std::size_t address = column_at(field_at(rows.front(), trial->address_column).data(),
                                        rows.front(), guess.splitter());
  const ColumnLayout layout = guess.layout_around(guess.likeliest_address(address));
  const Reading rival = by_columns(layout.spelling());
  const bool adds_sizes =
      layout.size && !trial->size_column && differ(chosen, {.columns = rival.columns});
  return layout.address.index != address || adds_sizes ? std::optional(rival) : std::nullopt;
}

std::string Readings::advice(std::string_view row) const {
  const std::vector<std::string_view> rows = sample_lines(rows_);
  const ColumnGuess guess(header_, rows);
  std::vector<std::string> hints;
  for (const ColumnLayout& layout : guess.layouts()) {
    hints.push_back(show(by_columns(layout.spelling()), row));
  }
  std::erase(hints, "");
  if (hints.empty()) {
    hints.emplace_back(
        "name them with --columns, using the words op, address, size, pc and skip, and the writes "
        "with --write-words");
  }
  return fmt::format("the row's columns are {}; {}{}",
                     numbered_cells(guess.splitter().split(row.empty() ? rows.front() : row)),
                     join(hints, "; "), mention_of_units());
}

std::string Readings::mention_of_units() const {
  return options_.columns.address_unit == 0 &&
                 ColumnGuess(header_, sample_lines(rows_)).may_count_blocks()
             ? "; if the numbers count blocks, --address-unit and --size-unit give the bytes in one"
             : "";
}

}  // namespace dicecache
