#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/columns/column_profile.hpp"
#include "sim/trace/columns/operation_column.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/radix.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

/// Rows without a header are PC,ADDRESS.
ColumnLayout layout_of(const LineContext& context) {
  if (context.layout != nullptr) {
    return *context.layout;
  }
  ColumnLayout layout = parse_columns("pc,address");
  layout.names_every_column = true;
  return layout;
}

void scale(FieldNumber& number, std::uint64_t unit) {
  if (unit > 1 && __builtin_mul_overflow(number.value, unit, &number.value)) {
    number = {.value = UINT64_MAX, .valid = number.valid, .too_wide = true};
  }
}

/// A disk's request may be larger than a reference can be. No line of a cache lies across a cut.
[[gnu::noinline]] LineStatus cut_into_references(TextRecords& records) {
  constexpr std::uint64_t kLargestRequest = std::uint64_t{1} << 30U;
  if (records.back().size > kLargestRequest ||
      records.back().address.value > 0 - records.back().size) {
    return LineStatus::kHugeSize;
  }
  for (TextRecord rest = records.back();; records.push_back(rest)) {
    const std::uint64_t room = Reference::kMaxSize - (rest.address.value % Reference::kMaxSize);
    if (rest.size <= room) {
      return LineStatus::kRecord;
    }
    records.back().size = room;
    rest.address.value += room;
    rest.size -= room;
  }
}

class CsvParser final : public LineParser {
 public:
  explicit CsvParser(const LineContext& context)
      : layout_(layout_of(context)),
        least_cells_(layout_.least_cells()),
        address_radix_(layout_.address.radix.value_or(context.radix)) {
    // Detection tries this on any text. Without a layout only the counter's radix is at stake.
    constexpr std::size_t kEnoughRows = 256;
    const TextLines rows = context.layout != nullptr
                               ? context.sample
                               : context.sample.first(std::min(context.sample.size(), kEnoughRows));
    const std::vector<ColumnProfile> columns =
        profile_columns(rows, layout_.splitter, least_cells_);
    if (layout_.operation) {
      operations_.emplace(layout_, columns[*layout_.operation]);
    }
    const auto radix_of = [&](const NumberColumn& column, bool is_decimal) {
      const unsigned evident = is_decimal && !columns[column.index].has_bare_hex() ? 10 : 16;
      return column.radix.value_or(context.radix_was_given ? context.radix : evident);
    };
    if (layout_.size) {
      size_radix_ = radix_of(*layout_.size, true);
    }
    if (const std::optional<NumberColumn>& counter = layout_.program_counter) {
      const ColumnProfile& column = columns[counter->index];
      const bool lacks_prefix =
          column.prefixed == 0 && columns[layout_.address.index].prefixed != 0;
      counter_radix_ = radix_of(*counter, address_radix_ == 10 || lacks_prefix ||
                                              column.distinct_numbers >= kMostCredibleDigitsAlone);
    }
  }

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    layout_.splitter.split(line, cells_);
    if (layout_.names_every_column && has_unnamed_cells()) {
      return LineStatus::kExtraField;
    }
    cells_.resize(std::max(cells_.size(), least_cells_));
    TextRecord& record = records.emplace_back(blank_);
    const LineStatus status =
        read_address(without_colon(cells_[layout_.address.index]), address_radix_, record);
    if (status != LineStatus::kRecord) {
      return status;
    }
    scale(record.address, layout_.options.address_unit);
    if (operations_ && !operations_->read(cells_[layout_.operation.value_or(0)], record)) {
      return LineStatus::kBadOperation;
    }
    if (layout_.size && !read_size_cell(cells_[layout_.size->index], record)) {
      return LineStatus::kBadSize;
    }
    if (layout_.program_counter && !read_counter(cells_[layout_.program_counter->index], record)) {
      return LineStatus::kBadCounter;
    }
    return record.size > Reference::kMaxSize ? cut_into_references(records) : LineStatus::kRecord;
  }

  std::string closing_remark() const override { return operations_ ? operations_->remark() : ""; }

 private:
  bool has_unnamed_cells() const {
    return cells_.size() > layout_.named &&
           !std::ranges::all_of(std::span(cells_).subspan(layout_.named), &std::string_view::empty);
  }

  bool read_size_cell(std::string_view cell, TextRecord& record) const {
    FieldNumber size = read_size_number(cell, size_radix_);
    scale(size, layout_.options.size_unit);
    record.size = size.value;
    return size.valid;
  }

  /// A write-back may have none.
  bool read_counter(std::string_view cell, TextRecord& record) const {
    const FieldNumber counter = read_cell_number(without_colon(cell), counter_radix_);
    record.program_counter = counter.value;
    return (counter.valid && !counter.too_wide) || (cell.empty() && cell.data() != nullptr);
  }

  ColumnLayout layout_;
  std::size_t least_cells_;
  unsigned address_radix_;
  unsigned size_radix_ = 10;
  unsigned counter_radix_ = 16;
  std::optional<OperationColumn> operations_;
  Cells cells_;
  /// Copying this is quicker than the way in which GCC zeroes a new one.
  TextRecord blank_;
};

/// Without a header, any two numbers fit. So neither may look like a label, a size or a flag.
std::size_t count_csv_votes(const LineContext& fitting) {
  constexpr std::uint64_t kLastLabel = 5;
  if (fitting.layout != nullptr) {
    return fitting.sample.size();
  }
  const bool has_counters =
      std::ranges::count_if(fitting.sample,
                            [](std::string_view line) {
                              const std::string_view counter = field_at(line, 0);
                              return read_cell_number(counter, 16).value >
                                     (has_hex_prefix(counter) ? kLastLabel : kLargestSmallNumber);
                            }) *
          2 >
      std::ssize(fitting.sample);
  if (!has_counters) {
    return 0;
  }
  const std::vector<ColumnProfile> columns = profile_columns(fitting.sample, {}, 2);
  const ColumnProfile& counters = columns[0];
  const ColumnProfile& addresses = columns[1];
  const bool has_addresses = addresses.largest > kLargestSmallNumber ||
                             (addresses.prefixed != 0 && !addresses.is_all(addresses.sizes) &&
                              addresses.largest > kLastLabel);
  // A number in hexadecimal and then one in decimal are more likely an address and a time.
  const bool ends_in_decimal =
      addresses.is_all(addresses.decimals) && !counters.is_all(counters.decimals);
  return has_addresses && !ends_in_decimal ? fitting.sample.size() : 0;
}

Doubt doubt_csv(const LineContext& context) {
  constexpr std::size_t kEnoughToCompare = 16;
  if (context.layout != nullptr) {
    return {};
  }
  const std::vector<ColumnProfile> columns = profile_columns(context.sample, {}, 2);
  const ColumnProfile& counters = columns[0];
  const ColumnProfile& addresses = columns[1];
  const bool is_short = counters.filled < kEnoughToCompare;
  if (!is_short && counters.trend.counts_up() && !counters.is_hexadecimal()) {
    return {.reason = "its first column counts up, as no program counter does",
            .columns = "skip,address"};
  }
  // A program has fewer instructions that reach memory than addresses, and they lie lower.
  const bool may_be_reversed = is_short
                                   ? addresses.largest < counters.largest
                                   : counters.distinct_numbers > 2 * addresses.distinct_numbers;
  // perf prints the address first, with blanks and no 0x.
  const bool is_like_perf =
      counters.has_bare_hex() && splitters_for(context.sample.front()).size() == 1;
  if (may_be_reversed || is_like_perf || addresses.is_all(addresses.sizes)) {
    return {.reason = "its columns may not be a program counter and then an address",
            .columns = addresses.is_all(addresses.sizes) ? "address,size" : "address,pc"};
  }
  return {};
}

struct CsvEncoder {
  void put(const Reference& reference, std::uint64_t program_counter, EncodedBytes& out) {
    static constexpr KindLabels kLabels{"read,0x", "write,0x", "fetch,0x", "clean,0x",
                                        "invalidate,0x"};
    if (!std::exchange(has_header, true)) {
      out.text("op,address,size,pc\n");
    }
    out.text(label_for(reference, kLabels));
    out.hex(reference.address);
    out.text(",");
    out.decimal(reference.size);
    out.text(",0x");
    out.hex(program_counter);
    out.text("\n");
  }

  bool has_header = false;
};

}  // namespace

TraceFormat csv_format() {
  return {.name = "csv",
          .usage = "PC,ADDRESS, or any columns that a header or --columns names",
          .summary = "Delimited text",
          .example = "pc,op,address,size\n0x401a2c,W,0x7ffd28,8\n0x401a30,R,0x7ffd20,16\n",
          .syntax =
              LineSyntax{.open_parser = open_parser<CsvParser>,
                         .is_loose = true,
                         .follows_layout = true,
                         .count_votes = count_csv_votes,
                         // Any other format that fits knows more about the rows.
                         .ties = {{.rival = "",
                                   .settle = [](const LineContext&) { return TieWinner::kRival; }}},
                         .doubt = doubt_csv},
          .open_writer = open_encoding<CsvEncoder>};
}

}  // namespace dicecache
