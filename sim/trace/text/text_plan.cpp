#include "sim/trace/text/text_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/columns/header_layout.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/detection.hpp"
#include "sim/trace/text/line_faults.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/text/radix.hpp"

namespace dicecache {
namespace {

/// With --columns, the names in a header need not be familiar.
bool holds_only_names(std::string_view line) {
  return std::ranges::none_of(splitters_for(line).front().split(line), [](std::string_view cell) {
    return std::ranges::any_of(CellSplitter{}.split(cell), looks_numeric) ||
           (cell.size() <= 2 && find_column_operation(cell) != nullptr);
  });
}

/// A first address of letters alone, such as abcd, is no name unless the others have 0x.
bool has_address(TextLines rows, const ColumnOptions& options) {
  const ColumnLayout layout = layout_from_options(options, rows.front());
  const auto address_in = [&](std::string_view row) {
    const Cells cells = layout.splitter.split(row);
    return layout.address.index < cells.size() ? cells[layout.address.index] : "";
  };
  return read_number(address_in(rows.front()), layout.address.radix.value_or(16)).valid &&
         (rows.size() == 1 || !has_hex_prefix(address_in(rows[1])));
}

class TextPlanner {
 public:
  TextPlanner(LineReader& lines, const SourceOptions& options, std::span<const TraceFormat> formats,
              Readings readings)
      : lines_(&lines),
        options_(&options),
        formats_(formats),
        plan_{.readings = std::move(readings)} {}

  TextPlan plan() {
    plan_.format = options_->format.empty() ? nullptr : &find_format(options_->format, formats_);
    pass_header();
    sample_ = sample_lines(lines_->ahead());
    plan_.readings.look_at(plan_.header, lines_->ahead());
    find_layout();
    if (plan_.format == nullptr) {
      detect();
    } else {
      check_against_header();
      choose_radix();
    }
    gather_remarks();
    plan_.parser = plan_.syntax().open_parser(context());
    return std::move(plan_);
  }

 private:
  LineContext context() const {
    return {.radix = plan_.radix,
            .radix_was_given = options_->radix.has_value(),
            .sample = sample_,
            .layout = plan_.layout.get()};
  }

  void pass_header() {
    bool found = lines_->advance();
    // Excel's way to name the delimiter.
    if (found &&
        is_word(lines_->line().substr(lines_->line().starts_with('"') ? 1 : 0, 4), "sep=")) {
      found = lines_->advance();
    }
    const std::string& comments = lines_->comments();
    const std::string comment = comments.empty() ? "" : comments.substr(comments.rfind('\n') + 2);
    if (found &&
        ((is_header_row(lines_->line()) && !belongs_to_a_format()) || is_overruled_header())) {
      plan_.header = lines_->line();
      found = lines_->advance();
    } else if (found && options_->format.empty() && is_commented_header(comment, lines_->line())) {
      plan_.header = comment;
    }
    if (!found) {
      throw InputError(fmt::format(
          "{}: the trace has no references{}; it needs a line for each, such as r 7ffc1a00",
          lines_->name(), comment.empty() ? "" : ", since a line that starts with # is a comment"));
    }
    lines_->put_back();
  }

  /// A tool's own header is for the reader of its format to pass over.
  bool belongs_to_a_format() const {
    return !options_->columns.any() &&
           std::ranges::any_of(formats_, [&](const TraceFormat& format) {
             TextRecords records;
             return format.lines() != nullptr &&
                    (plan_.format == nullptr || plan_.format == &format) &&
                    format.lines()->open_parser({})->parse(lines_->line(), records) ==
                        LineStatus::kNoRecord;
           });
  }

  bool is_overruled_header() const {
    if (options_->columns.names.empty() || !holds_only_names(lines_->line())) {
      return false;
    }
    std::vector<std::string_view> rows = sample_lines(lines_->ahead());
    rows.insert(rows.begin(), lines_->line());
    return !has_address(rows, options_->columns);
  }

  const TraceFormat* format_for_columns() const {
    const auto found = std::ranges::find_if(formats_, [](const TraceFormat& format) {
      return format.lines() != nullptr && format.lines()->follows_layout;
    });
    return found == formats_.end() ? nullptr : &*found;
  }

  void find_layout() {
    const ColumnOptions& columns = options_->columns;
    if (columns.any()) {
      plan_.format = format_for_columns();
    }
    const bool goes_by_position = plan_.format != nullptr && !plan_.syntax().follows_layout;
    if (!columns.names.empty()) {
      plan_.layout = std::make_unique<ColumnLayout>(layout_from_options(columns, sample_.front()));
    } else if (!plan_.header.empty()) {
      HeaderReading reading = read_header(plan_.header, sample_, columns);
      if (reading.layout) {
        plan_.layout = std::make_unique<ColumnLayout>(std::move(*reading.layout));
      } else if (reading.names_columns && !goes_by_position) {
        reject_with_advice(fmt::format("the header {} names no address", quote(plan_.header)));
      }
    }
    if (!goes_by_position) {
      check_layout_against_options();
    }
  }

  void check_layout_against_options() {
    const ColumnOptions& columns = options_->columns;
    const ColumnLayout* layout = plan_.layout.get();
    if (layout == nullptr) {
      if (columns.any()) {
        reject_with_advice("no header says which column the options are for");
      }
      return;
    }
    if (layout->holds_blocks && columns.address_unit == 0) {
      reject_line(sample_.front(), fmt::format("column {} holds the numbers of blocks, and no "
                                               "addresses; give the bytes in a block, as "
                                               "in --address-unit 512{}",
                                               layout->address.index + 1,
                                               layout->size_needs_unit ? " --size-unit 512" : ""));
    }
    if (columns.size_unit != 0 && !layout->size) {
      reject_with_advice("--size-unit needs a column for the size");
    }
    if (!columns.write_words.empty() && !layout->operation) {
      reject_with_advice("--write-words needs a column for the operation");
    }
  }

  void detect() {
    plan_.radix = options_->radix.value_or(16);
    plan_.was_detected = true;
    const Detection detection = detect_line_format(context(), formats_);
    plan_.format = detection.format;
    if (2 * detection.fitting.size() < sample_.size()) {
      plan_.format = plan_.layout ? format_for_columns() : nullptr;
    }
    if (plan_.format == nullptr) {
      reject_unknown(detection);
    }
    choose_radix();
    const Doubt of_columns = plan_.syntax().is_loose && !plan_.layout
                                 ? plan_.readings.doubt_about({.format = plan_.format->name})
                                 : Doubt{};
    for (const Doubt& doubt : {of_columns, plan_.syntax().doubt(context())}) {
      weigh(doubt, plan_.readings.by_columns(doubt.columns));
    }
    if (const TraceFormat* rival = detection.rival) {
      weigh({.reason = fmt::format("it also fits {}", rival->name),
             .is_as_likely = detection.rival_is_as_likely},
            {.format = rival->name});
    }
  }

  void weigh(const Doubt& doubt, const Reading& other) {
    const Reading chosen{.format = plan_.format->name};
    if (doubt.is_as_likely && plan_.readings.differ(chosen, other)) {
      reject_line(sample_.front(),
                  fmt::format("it fits {}, but {}; the counts differ, so choose: {}{}",
                              chosen.format, doubt.reason, plan_.readings.show({other, chosen}),
                              plan_.readings.mention_of_units()));
    }
    if (!doubt.reason.empty()) {
      plan_.remarks.push_back(fmt::format("read as {}, but {}; {}", chosen.format, doubt.reason,
                                          plan_.readings.show({chosen, other})));
    }
  }

  [[noreturn]] void reject_unknown(const Detection& detection) {
    const auto place = [](std::string_view line) { return line.data(); };
    const std::string_view line =
        *std::ranges::mismatch(sample_, detection.fitting, {}, place, place).in1;
    if (const std::string fault = spreadsheet_fault(line); !fault.empty()) {
      reject_line(line, fault);
    }
    constexpr std::size_t kMostTitleLines = 8;
    if (const TextLines start = TextLines(sample_).first(std::min(kMostTitleLines, sample_.size()));
        std::ranges::any_of(start, is_header_row)) {
      reject_line(sample_.front(),
                  "this comes before the header; a title or a remark needs # before it");
    }
    const std::string nearest =
        detection.format == nullptr
            ? ""
            : fmt::format(" (only {} of {} lines fit {})", detection.fitting.size(), sample_.size(),
                          detection.format->name);
    reject_line(
        line, fmt::format("this fits no known format{}; {}", nearest, plan_.readings.advice(line)));
  }

  /// A format that was given goes by position, so "op,size,address" would get sizes for addresses.
  void check_against_header() {
    if (!plan_.layout || plan_.syntax().follows_layout) {
      return;
    }
    const std::string_view line = sample_.front();
    const std::size_t named = plan_.layout->address.index;
    const std::optional<TextRecord> record = first_record(plan_.syntax(), context(), line);
    if (const std::size_t read = record ? field_index(line, record->address_text) : named;
        read != named) {
      reject_line(line, fmt::format("the header has the address in column {}, but {} has it in "
                                    "column {}; leave out --format",
                                    named + 1, plan_.format->name, read + 1));
    }
  }

  void choose_radix() {
    const std::optional<unsigned> given =
        plan_.layout && plan_.layout->address.radix ? plan_.layout->address.radix : options_->radix;
    if (given) {
      plan_.radix = options_->radix.value_or(*given);
      plan_.radix_source = RadixSource::kGiven;
      return;
    }
    if (plan_.syntax().radix) {
      plan_.radix = *plan_.syntax().radix;
      return;
    }
    const RadixEvidence evidence =
        weigh_radix(*plan_.syntax().open_parser(context()), lines_->ahead());
    if (evidence.shows_hexadecimal()) {
      return;
    }
    // No storage trace numbers its blocks in hexadecimal.
    const bool is_decimal = evidence.shows_decimal() || options_->columns.address_unit > 1;
    plan_.radix = is_decimal ? 10 : 16;
    plan_.radix_source = is_decimal ? RadixSource::kInferred : RadixSource::kAssumed;
  }

  void gather_remarks() {
    std::vector<std::string>& remarks = plan_.remarks;
    if (plan_.layout && (plan_.was_detected || plan_.syntax().follows_layout)) {
      remarks.insert(remarks.end(), plan_.layout->remarks.begin(), plan_.layout->remarks.end());
    }
    if (plan_.layout && plan_.syntax().follows_layout && may_count_blocks()) {
      remarks.push_back(fmt::format(
          "the sizes are whole sectors and the addresses are not; if column {} counts blocks, "
          "give their size, as in --address-unit 512, and otherwise --address-unit 1",
          plan_.layout->address.index + 1));
    }
    if (plan_.radix_source == RadixSource::kInferred) {
      remarks.emplace_back(
          "no address at the start has 0x or a letter, so they were read as decimal; --radix 10 "
          "confirms that, and --radix 16 reads them as hexadecimal" +
          plan_.readings.mention_of_units());
    }
  }

  bool may_count_blocks() const {
    if (!plan_.layout->size || options_->columns.address_unit != 0) {
      return false;
    }
    const TextRecords records = sample_records(*plan_.syntax().open_parser(context()), sample_);
    const auto in_sectors = [](std::uint64_t number) { return number % kSectorBytes == 0; };
    return std::ranges::all_of(records, in_sectors, &TextRecord::size) &&
           std::ranges::all_of(records, is_decimal, &TextRecord::address_text) &&
           !std::ranges::all_of(records, in_sectors,
                                [](const TextRecord& record) { return record.address.value; });
  }

  [[noreturn]] void reject_with_advice(const std::string& reason) {
    reject_line(sample_.front(), reason + "; " + plan_.readings.advice());
  }

  /// `line` is one of the sample.
  [[noreturn]] void reject_line(std::string_view line, const std::string& reason) {
    while (lines_->advance() &&
           lines_->line().data() + lines_->line().size() < line.data() + line.size()) {
    }
    lines_->reject(reason);
  }

  LineReader* lines_;
  const SourceOptions* options_;
  std::span<const TraceFormat> formats_;
  std::vector<std::string_view> sample_;
  TextPlan plan_;
};

}  // namespace

TextPlan plan_reading(LineReader& lines, const SourceOptions& options,
                      std::span<const TraceFormat> formats, Readings readings) {
  return TextPlanner(lines, options, formats, std::move(readings)).plan();
}

}  // namespace dicecache
