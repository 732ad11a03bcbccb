#include "sim/trace/text/line_faults.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

std::string_view describe_fault(LineStatus status, bool has_columns) {
  switch (status) {
    case LineStatus::kBadOperation:
      return has_columns
                 ? "the operation is missing or unknown (--write-words names the writes, and the "
                   "rest are then reads)"
                 : "the operation is missing or unknown (a title or a remark needs # before it)";
    case LineStatus::kBadAddress:
      return "the address is missing or malformed";
    case LineStatus::kBadSize:
      return "the size is missing or malformed";
    case LineStatus::kHugeSize:
      return "the request is over the limit of 1 GiB, or ends beyond 64 bits";
    case LineStatus::kJoinedLines:
      return "two processors' lines are joined, and the number of the second cannot be told from "
             "the address before it";
    case LineStatus::kBadCounter:
      return "the program counter is missing or malformed";
    case LineStatus::kBadCount:
      return "it does not start with a decimal number";
    case LineStatus::kMissingField:
      return "a field is missing";
    default:
      return "it has a field too many";
  }
}

std::string_view radix_advice(LineStatus status, const TextPlan& plan) {
  const bool is_number = status == LineStatus::kBadAddress || status == LineStatus::kBadSize ||
                         status == LineStatus::kBadCounter;
  if (!is_number || plan.radix == 16) {
    return "";
  }
  if (plan.radix_source == RadixSource::kInferred) {
    return ", in decimal since no address before had a letter (--radix 16 overrides that)";
  }
  return plan.radix_source == RadixSource::kGiven ? ", in decimal (--radix 10)" : "";
}

}  // namespace

std::string spreadsheet_fault(std::string_view line) {
  const Cells cells = splitters_for(line).front().split(line);
  const auto rounded = std::ranges::find_if(cells, [](std::string_view cell) {
    return is_scientific(cell) && !read_whole_float(cell).valid;
  });
  if (rounded == cells.end()) {
    return {};
  }
  return fmt::format(
      "{} is in scientific notation, as a spreadsheet rounds a long number, so digits were lost; "
      "save the trace again from its source, with that column as text",
      quote(*rounded));
}

std::string explain_fault(LineStatus status, const LineReader& lines, const TextPlan& plan) {
  const std::string_view line = lines.line();
  if (std::string fault = spreadsheet_fault(line);
      !fault.empty() && (status == LineStatus::kBadAddress || status == LineStatus::kBadCounter)) {
    return fault;
  }
  const bool has_columns = plan.layout && plan.syntax().follows_layout;
  const std::string fault = fmt::format(
      "{}{}", describe_fault(status, has_columns),
      lines.is_unterminated() && lines.line_number() > 1 + (plan.header.empty() ? 0U : 1U)
          ? ", so the file may be cut short"
          : "");
  if (has_columns) {
    return fmt::format("{}; the row's columns are {}, and were read as with --columns {}{}", fault,
                       numbered_cells(plan.layout->splitter.split(line)), plan.layout->spelling(),
                       radix_advice(status, plan));
  }
  std::string record = fmt::format("{}; a record of {} is {}{}", fault, plan.format->name,
                                   plan.format->usage, radix_advice(status, plan));
  if (!plan.was_detected) {
    return record;
  }
  return fmt::format("{}; the format was detected, and --format overrides it; {}", record,
                     plan.readings.advice(line));
}

bool is_cut_at_decimal_comma(const TextRecord& record, std::string_view line) {
  const auto start = static_cast<std::size_t>(record.address_text.data() - line.data());
  const std::string_view after = line.substr(start + record.address_text.size());
  return line.substr(0, start).ends_with(';') && after.starts_with(',') &&
         is_decimal(after.substr(1, 1));
}

std::string remark_on_ignored(std::string_view ignored, const LineReader& lines,
                              const TextPlan& plan) {
  bool after_word = false;
  for (Fields fields(ignored); !fields.exhausted();) {
    const std::string_view field = fields.next();
    // A short one that starts with a letter, such as d10, is more likely a name.
    const bool is_number =
        looks_numeric(field) &&
        (field.size() > 3 || is_decimal(field.substr(0, 1)) || field.starts_with('-'));
    if (is_number || find_operation(field) != nullptr) {
      const std::size_t column = field_index(lines.line(), field);
      if (!plan.layout || column >= plan.layout->named) {
        return fmt::format(
            "line {}: read as {}, which ignores the {} in column {}; {}; --format {} confirms "
            "the format",
            lines.line_number(), plan.format->name, is_number ? "number" : "operation", column + 1,
            plan.readings.advice(lines.line()), plan.format->name);
      }
    } else if (after_word) {
      // Two words in a row begin a sentence.
      break;
    }
    after_word = !is_number && !fields.after_delimiter();
  }
  return {};
}

}  // namespace dicecache
