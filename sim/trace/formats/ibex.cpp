#include <string_view>

#include "sim/trace/formats/riscv.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/tool_log.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kIbexWordDigits = 8;

/// A row is the time, the cycle, the instruction's address, its bits and its text, then the
/// registers and, for a load or a store, PA:ADDRESS and the data.
struct IbexRow {
  explicit IbexRow(std::string_view line) : rest(line), time(rest.next()), cycle(rest.next()) {
    // Some simulators print the time's unit apart.
    if (cycle.size() <= 2 && cycle.ends_with('s')) {
      cycle = rest.next();
    }
    counter = rest.next();
    bits = rest.next();
    mnemonic = rest.next();
  }

  bool is_header() const {
    return is_word(time, "time") && is_word(cycle.substr(0, 5), "cycle") &&
           is_word(counter, "pc") && is_word(bits.substr(0, 3), "ins") &&
           (is_word(mnemonic, "decoded") || is_word(mnemonic, "mnemonic"));
  }

  Fields rest;
  std::string_view time;
  std::string_view cycle;
  std::string_view counter;
  std::string_view bits;
  std::string_view mnemonic;
};

/// The labels load: and store: cannot be trusted: until 2024 the tracer swapped them, or gave both.
LineStatus read_ibex_operation(std::string_view mnemonic, TextRecord& record) {
  constexpr std::string_view kInterrupted = "==>";
  mnemonic.remove_prefix(mnemonic.starts_with(kInterrupted) ? kInterrupted.size() : 0);
  // Such as c.lw, p.sw and CHERIoT's clc.
  mnemonic.remove_prefix(mnemonic.rfind('.') + 1);
  mnemonic.remove_prefix(is_word(mnemonic.substr(0, 1), "c") ? 1 : 0);
  const std::size_t letter = letter_index(mnemonic.substr(0, 1), "ls");
  record.kind = letter == 0 ? RefKind::kRead : RefKind::kWrite;
  return letter == std::string_view::npos ? LineStatus::kBadOperation : LineStatus::kRecord;
}

struct IbexParser final : LineParser {
  explicit IbexParser(const LineContext& /*context*/) {}

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    IbexRow row(line);
    if (!is_decimal(row.time.substr(0, 1)) || !is_decimal(row.cycle)) {
      return row.is_header() ? LineStatus::kNoRecord : LineStatus::kBadCount;
    }
    const FieldNumber instruction = read_number(row.bits, 16);
    TextRecord& fetch = records.emplace_back();
    fetch.kind = RefKind::kFetch;
    fetch.size = riscv::is_compressed(instruction.value) ? 2 : 4;
    if (read_address(row.counter, 16, fetch) != LineStatus::kRecord ||
        row.counter.size() != kIbexWordDigits) {
      return LineStatus::kBadCounter;
    }
    if (!instruction.valid || row.mnemonic.empty()) {
      return LineStatus::kMissingField;
    }
    // The arrow marks an instruction that trapped, and so moved no data.
    if (row.mnemonic.starts_with("-->") || is_word(row.mnemonic, "invalid")) {
      return LineStatus::kRecord;
    }
    while (!row.rest.exhausted()) {
      if (const std::string_view field = row.rest.next(); is_word(field.substr(0, 3), "pa:")) {
        const std::string_view address = field.substr(3);
        TextRecord& access = records.emplace_back();
        access.size = riscv::access_bytes(instruction.value, 4);
        const bool is_whole = address.size() >= kIbexWordDigits + (has_hex_prefix(address) ? 2 : 0);
        return is_whole && read_address(address, 16, access) == LineStatus::kRecord
                   ? read_ibex_operation(row.mnemonic, access)
                   : LineStatus::kBadAddress;
      }
    }
    const bool is_load_or_store = (instruction.value & 0x5fU) == 0x03;
    return is_load_or_store ? LineStatus::kMissingField : LineStatus::kRecord;
  }
};

/// Many a table starts with such columns, but has no registers.
bool is_written_like_ibex(std::string_view line) {
  const IbexRow row(line);
  return row.is_header() || (!looks_numeric(row.mnemonic) &&
                             row.rest.rest().find_first_of("=:") != std::string_view::npos);
}

}  // namespace

TraceFormat ibex_format() {
  return {.name = "ibex",
          .usage = "TIME CYCLE PC BITS TEXT [REGISTERS] [PA:0xADDRESS ...]",
          .summary = "The tracer's log of the RISC-V core Ibex",
          .example =
              "30\t11\t00100080\t00052583\tlw\tx11,0(x10)\t x10:0x00101000 x11=0x00000007 "
              "PA:0x00101000 load:0x00000007\n",
          .syntax = LineSyntax{.open_parser = open_parser<IbexParser>,
                               .radix = 16,
                               .count_votes = count_tool_log_votes<is_written_like_ibex>}};
}

}  // namespace dicecache
