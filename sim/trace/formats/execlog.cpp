#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"

namespace dicecache {
namespace {

/// A line is the processor's number, the instruction's address, its first bytes and its text. Each
/// access follows as load or store, an address and, for a whole system, a device. Last may come
/// the registers that changed.
class ExeclogParser final : public LineParser {
 public:
  explicit ExeclogParser(unsigned radix) : radix_(radix) {}

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    Fields fields(line);
    const std::string_view processor = fields.next();
    if (!is_decimal(processor)) {
      return LineStatus::kBadCount;
    }
    if (read_address(fields.next(), radix_, records.emplace_back()) != LineStatus::kRecord) {
      return LineStatus::kBadAddress;
    }
    records.front().kind = RefKind::kFetch;
    if (!read_number(fields.next(), 16).valid ||
        (fields.rest().empty() && !fields.after_delimiter()) ||
        std::ranges::count(line, '"') % 2 != 0) {
      return LineStatus::kMissingField;
    }
    const std::uint64_t number = read_number(processor, 10).value;
    has_several_processors_ = has_several_processors_ || processor_.value_or(number) != number;
    processor_ = number;
    fields.next();
    return parse_accesses(fields, records);
  }

  std::string closing_remark() const override {
    return has_several_processors_
               ? "the log is of several processors, and all of them went through one cache"
               : "";
  }

 private:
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
  std::optional<std::uint64_t> processor_;
  bool has_several_processors_ = false;
};

std::unique_ptr<LineParser> open_execlog(const LineContext& context) {
  return std::make_unique<ExeclogParser>(context.radix);
}

bool is_written_like_execlog(std::string_view line) {
  Fields fields(line);
  fields.next();
  const bool is_prefixed = has_hex_prefix(fields.next()) && has_hex_prefix(fields.next());
  // The text is empty if QEMU was built without a disassembler.
  return is_prefixed && line.find('"') != std::string_view::npos && !looks_numeric(fields.next());
}

/// A spreadsheet takes the quotes from an instruction of one word, so most lines are enough. Each
/// counts twice, since din fits a damaged line too, by taking the processor for a label.
std::size_t count_execlog_votes(const LineContext& fitting) {
  const auto typical =
      static_cast<std::size_t>(std::ranges::count_if(fitting.sample, is_written_like_execlog));
  return 2 * typical >= fitting.sample.size() ? 2 * fitting.sample.size() : 0;
}

}  // namespace

TraceFormat execlog_format() {
  return {.name = "execlog",
          .usage = R"(CPU, 0xPC, 0xOPCODE, "TEXT"[, load|store, 0xADDRESS]...)",
          .summary = "QEMU's execlog plugin",
          .example =
              "0, 0x400078, 0xd2800020, \"movz x0, #0x1\"\n"
              "0, 0x40007c, 0xf9000020, \"str x0, [x1]\", store, 0x5500812340\n",
          .syntax = LineSyntax{.open_parser = open_execlog, .count_votes = count_execlog_votes}};
}

}  // namespace dicecache
