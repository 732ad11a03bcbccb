#include <string>
#include <string_view>

#include "sim/trace/formats/riscv.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/tool_log.hpp"

namespace dicecache {
namespace {

/// Spike prints every value at its full width, so the digits tell its bytes. 0 if it is no value.
std::uint64_t printed_bytes(std::string_view value) {
  return has_hex_prefix(value) && read_number(value, 16).valid && value.size() % 2 == 0
             ? (value.size() - 2) / 2
             : 0;
}

/// A commit is the core (not in old versions), the privilege level, the instruction's address and
/// its bits, the registers written, "mem ADDRESS" for each load and "mem ADDRESS VALUE" for each
/// store.
class SpikeParser final : public LineParser {
 public:
  explicit SpikeParser(const LineContext& /*context*/) {}

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    Fields fields(line);
    std::string_view word = fields.next();
    const bool has_core = is_word(word.substr(0, 4), "core");
    if (has_core) {
      const std::string_view core = word.size() > 4 ? word.substr(4) : fields.next();
      if (!core.ends_with(':') || !is_decimal(without_colon(core))) {
        return LineStatus::kBadCount;
      }
      cores_.add(read_number(without_colon(core), 10).value);
      word = fields.next();
    }
    if (word.size() == 1 && is_decimal(word)) {
      return parse_commit(fields, records);
    }
    // With -l come the disassembly, symbols and exceptions.
    return (has_core && !word.empty()) || is_word(word, "warning:") ? LineStatus::kNoRecord
                                                                    : LineStatus::kBadCount;
  }

  std::string closing_remark() const override { return cores_.remark(); }

 private:
  static LineStatus parse_commit(Fields& fields, TextRecords& records) {
    const std::string_view counter = fields.next();
    const std::string_view bits = fields.next();
    const std::uint64_t register_bytes = printed_bytes(counter);
    if (register_bytes == 0 || !bits.starts_with('(') || !bits.ends_with(')') ||
        printed_bytes(bits.substr(1, bits.size() - 2)) == 0) {
      return LineStatus::kMissingField;
    }
    const std::uint64_t instruction = read_number(bits.substr(1, bits.size() - 2), 16).value;
    TextRecord& fetch = records.emplace_back();
    fetch.kind = RefKind::kFetch;
    fetch.size = riscv::is_compressed(instruction) ? 2 : 4;
    read_address(counter, 16, fetch);
    while (!fields.exhausted() && records.size() <= kMostRecordsInLine) {
      if (const std::string_view word = fields.next(); !is_word(word, "mem")) {
        // A whole line ends in a value, or in a vector's length.
        if (fields.exhausted() && printed_bytes(word) == 0 && !is_word(word.substr(0, 1), "l")) {
          return LineStatus::kMissingField;
        }
        continue;
      }
      const std::string_view address = fields.next();
      const bool is_store = has_hex_prefix(fields.rest());
      TextRecord& access = records.emplace_back();
      access.kind = is_store ? RefKind::kWrite : RefKind::kRead;
      access.size = is_store ? printed_bytes(fields.next())
                             : riscv::access_bytes(instruction, register_bytes);
      if (printed_bytes(address) != register_bytes || access.size == 0) {
        return LineStatus::kBadAddress;
      }
      read_address(address, 16, access);
    }
    return LineStatus::kRecord;
  }

  Processors cores_;
};

bool is_written_like_spike(std::string_view line) {
  return line.find(')') != std::string_view::npos;
}

}  // namespace

TraceFormat spike_format() {
  return {.name = "spike",
          .usage = "core N: LEVEL 0xPC (0xBITS) [mem 0xADDRESS [0xVALUE]]...",
          .summary = "The commit log of the RISC-V simulator Spike",
          .example =
              "core   0: 3 0x80000000 (0x00052583) x11 0x00000007 mem 0x80001000\n"
              "core   0: 3 0x80000004 (0xc14c) mem 0x80001004 0x00000007\n",
          .syntax = LineSyntax{.open_parser = open_parser<SpikeParser>,
                               .radix = 16,
                               .count_votes = count_tool_log_votes<is_written_like_spike>,
                               .if_empty = "Spike writes them with --log-commits"}};
}

}  // namespace dicecache
