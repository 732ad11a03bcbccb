#include <algorithm>
#include <string>
#include <string_view>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/tool_log.hpp"

namespace dicecache {
namespace {

/// Where the number of the processor ends in a second instruction of `line`, or npos.
std::size_t find_joined_instruction(std::string_view line) {
  constexpr std::string_view kBeforeText = ", \"";
  const std::size_t first = line.find(kBeforeText);
  std::size_t place = first == std::string_view::npos ? first : line.find(kBeforeText, first + 1);
  for (int field = 0; field < 2 && place != std::string_view::npos; ++field) {
    const std::size_t start = line.substr(0, place).rfind(", 0x");
    const bool fits = start != std::string_view::npos && start > first &&
                      read_number(line.substr(start + 2, place - start - 2), 16).valid;
    place = fits ? start : std::string_view::npos;
  }
  return place;
}

/// A line is the processor's number, the instruction's address, its first bytes and its text. Each
/// access follows as load or store, an address and, for a whole system, a device. Last may come
/// the registers that changed.
class ExeclogParser final : public LineParser {
 public:
  explicit ExeclogParser(const LineContext& context) : radix_(context.radix) {
    for (const std::string_view line : context.sample) {
      if (const FieldNumber number = read_number(field_at(line, 0), 10); number.valid) {
        processors_.add(number.value);
      }
    }
  }

  /// QEMU writes a line and its end separately, so another thread's line may come between them.
  LineStatus parse(std::string_view line, TextRecords& records) override {
    for (std::size_t end = 0; (end = find_joined_instruction(line)) != std::string_view::npos;) {
      const std::size_t digits = processor_digits(line.substr(0, end));
      const LineStatus status = digits == 0
                                    ? LineStatus::kJoinedLines
                                    : parse_instruction(line.substr(0, end - digits), records);
      if (status != LineStatus::kRecord) {
        return status;
      }
      line.remove_prefix(end - digits);
    }
    return parse_instruction(line, records);
  }

  std::string closing_remark() const override { return processors_.remark(); }

 private:
  /// How many of the last digits are a processor's number, or 0 if that is in doubt. QEMU numbers
  /// its processors in turn.
  std::size_t processor_digits(std::string_view text) const {
    const std::string_view field = text.substr(text.rfind(' ') + 1);
    std::size_t found = 0;
    for (std::size_t digits = 1; digits <= field.size(); ++digits) {
      const std::string_view number = field.substr(field.size() - digits);
      if (!is_decimal(number) ||
          (digits > 1 && read_number(number, 10).value > processors_.highest() + 1)) {
        break;
      }
      if (digits == 1 || !number.starts_with('0')) {
        if (found != 0 && has_hex_prefix(field)) {
          return 0;
        }
        found = digits;
      }
    }
    return found;
  }

  [[gnu::flatten]] LineStatus parse_instruction(std::string_view line, TextRecords& records) {
    Fields fields(line);
    const std::string_view processor = fields.next();
    if (!is_decimal(processor)) {
      return LineStatus::kBadCount;
    }
    if (read_address(fields.next(), radix_, records.emplace_back()) != LineStatus::kRecord) {
      return LineStatus::kBadAddress;
    }
    records.back().kind = RefKind::kFetch;
    if (!read_number(fields.next(), 16).valid ||
        (fields.rest().empty() && !fields.after_delimiter()) ||
        std::ranges::count(line, '"') % 2 != 0) {
      return LineStatus::kMissingField;
    }
    processors_.add(read_number(processor, 10).value);
    fields.next();
    return parse_accesses(fields, records);
  }

  LineStatus parse_accesses(Fields& fields, TextRecords& records) const {
    while (!fields.exhausted() && records.size() <= kMostRecordsInLine) {
      const std::string_view word = fields.next();
      if (is_word(word, "load") || is_word(word, "store")) {
        TextRecord& record = records.emplace_back();
        record.kind = is_word(word, "load") ? RefKind::kRead : RefKind::kWrite;
        if (read_address(fields.next(), radix_, record) != LineStatus::kRecord) {
          return LineStatus::kBadAddress;
        }
      } else if (word == "->") {
        fields.next();
      } else if (fields.after_delimiter() ? has_hex_prefix(fields.rest())
                                          : is_cut_word(word, fields)) {
        return LineStatus::kBadOperation;
      }
    }
    return LineStatus::kRecord;
  }

  /// The start of "load" or "store", where a line stops.
  static bool is_cut_word(std::string_view word, const Fields& fields) {
    return fields.exhausted() && (std::string_view("load").starts_with(word) ||
                                  std::string_view("store").starts_with(word));
  }

  unsigned radix_;
  Processors processors_;
};

bool is_written_like_execlog(std::string_view line) {
  Fields fields(line);
  fields.next();
  const bool is_prefixed = has_hex_prefix(fields.next()) && has_hex_prefix(fields.next());
  // The text is empty if QEMU was built without a disassembler.
  return is_prefixed && line.find('"') != std::string_view::npos && !looks_numeric(fields.next());
}

}  // namespace

TraceFormat execlog_format() {
  return {.name = "execlog",
          .usage = R"(CPU, 0xPC, 0xOPCODE, "TEXT"[, load|store, 0xADDRESS]...)",
          .summary = "QEMU's execlog plugin",
          .example =
              "0, 0x400078, 0xd2800020, \"movz x0, #0x1\"\n"
              "0, 0x40007c, 0xf9000020, \"str x0, [x1]\", store, 0x5500812340\n",
          .syntax = LineSyntax{.open_parser = open_parser<ExeclogParser>,
                               .count_votes = count_tool_log_votes<is_written_like_execlog>}};
}

}  // namespace dicecache
