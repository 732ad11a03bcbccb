#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

/// Tells "CYCLE R ADDRESS" from "ADDRESS R CYCLE", once for the whole file.
bool starts_with_cycles(TextLines sample) {
  std::size_t rows = 0;
  std::size_t decimal_firsts = 0;
  std::size_t colons = 0;
  std::size_t hex_thirds = 0;
  Trend firsts;
  for (const std::string_view line : sample) {
    Fields fields(line);
    const std::string_view first = fields.next();
    if (find_operation(fields.next()) == nullptr) {
      continue;
    }
    const std::string_view third = fields.next();
    ++rows;
    decimal_firsts += is_decimal(without_colon(first)) ? 1 : 0;
    colons += first.ends_with(':') ? 1 : 0;
    hex_thirds += read_number(third, 16).valid && !is_decimal(third) ? 1 : 0;
    firsts.add(read_number(without_colon(first), 10).value);
  }
  if (2 * decimal_firsts <= rows) {
    return false;
  }
  return 2 * colons > rows || 2 * hex_thirds > rows ||
         (hex_thirds != 0 && decimal_firsts == rows && !firsts.falls());
}

class RwParser final : public LineParser {
 public:
  explicit RwParser(const LineContext& context)
      : radix_(context.radix), cycle_first_(starts_with_cycles(context.sample)) {}

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    TextRecord& record = records.emplace_back();
    Fields fields(line);
    const std::string_view first = fields.next();
    const std::string_view second = fields.next();
    const OperationWord* leading = find_operation(first);
    const OperationWord* operation = leading != nullptr ? leading : find_operation(second);
    if (operation == nullptr) {
      return LineStatus::kBadOperation;
    }
    record.kind = operation->kind;
    record.operation_at = leading != nullptr ? first.data() : second.data();
    record.ignored = fields.rest();
    if (leading != nullptr) {
      return read_address(second, radix_, record);
    }
    const std::string_view third = fields.next();
    const std::string_view cycle = cycle_first_ ? without_colon(first) : third;
    if (is_decimal(cycle)) {
      record.ignored = fields.rest();
    } else if (cycle_first_) {
      return LineStatus::kBadCount;
    } else if (read_number(cycle, 16).valid) {
      // "PC R ADDRESS" must not pass for an address and a cycle.
      return LineStatus::kExtraField;
    }
    return read_address(cycle_first_ ? third : first, radix_, record);
  }

 private:
  unsigned radix_;
  bool cycle_first_;
};

Doubt doubt_cycles(const LineContext& context) {
  const bool cycle_first = starts_with_cycles(context.sample);
  Trend cycles;
  for (const std::string_view line : context.sample) {
    const FieldNumber cycle = read_number(without_colon(field_at(line, cycle_first ? 0 : 2)), 10);
    if (cycle.valid && find_operation(field_at(line, 1)) != nullptr) {
      cycles.add(cycle.value);
    }
  }
  if (context.layout != nullptr || !(cycles.falls() || cycles.is_all_powers_of_two())) {
    return {};
  }
  const char* const in_third =
      has_usual_sizes(context.sample, 10) ? "address,op,size" : "skip,op,address";
  return {.reason = fmt::format("column {} was taken for a cycle and ignored, though it {}",
                                cycle_first ? 1 : 3,
                                cycles.falls() ? "goes up and down" : "holds only powers of two"),
          .columns = cycle_first ? "pc,op,address" : in_third};
}

/// Among records with a size, one that has lost its size is damage and no evidence for rw.
std::size_t count_rw_votes(const LineContext& fitting) {
  const auto sized =
      static_cast<std::size_t>(std::ranges::count_if(fitting.sample, [](std::string_view line) {
        return read_cell_number(field_at(line, 2), 16).valid;
      }));
  return 2 * sized >= fitting.sample.size() ? sized : fitting.sample.size();
}

/// "100: R 0x10" starts with a cycle or with a program counter. Only cycles never fall.
TieWinner settle_with_pin(const LineContext& shared) {
  Trend firsts;
  for (const std::string_view line : shared.sample) {
    firsts.add(read_number(without_colon(field_at(line, 0)), 10).value);
  }
  return firsts.falls() ? TieWinner::kRival : TieWinner::kThis;
}

class RwEncoder {
 public:
  void put(const Reference& reference, EncodedBytes& out) {
    if (!maintenance_.count_if(!reference.is_access())) {
      sizes_.count_if(reference.size != 1);
      fetches_.count_if(reference.kind == RefKind::kFetch);
      out.text(reference.kind == RefKind::kWrite ? "w 0x" : "r 0x");
      out.hex(reference.address);
      out.text("\n");
    }
  }

  std::vector<TraceLoss> losses() const { return {sizes_, fetches_, maintenance_}; }

 private:
  TraceLoss sizes_ = kSizesBecomeOneByte;
  TraceLoss fetches_ = kFetchesBecomeReads;
  TraceLoss maintenance_ = kMaintenanceIsDropped;
};

}  // namespace

TraceFormat rw_format() {
  return {.name = "rw",
          .usage = "[CYCLE] R|W|LOAD|STORE|IFETCH ADDRESS, or ADDRESS R|W [CYCLE]",
          .summary = "One-byte reads and writes, as courses and DRAM simulators list them",
          .example = "r 7ffc1a00\nw 400341a0\n",
          .syntax = LineSyntax{.open_parser = open_parser<RwParser>,
                               .is_loose = true,
                               .fetches = Fetches::kRequestsToMemory,
                               .count_votes = count_rw_votes,
                               .ties = {{.rival = "pin", .settle = settle_with_pin}},
                               .doubt = doubt_cycles,
                               .vector = VectorLayout{}},
          .open_writer = open_encoding<RwEncoder>};
}

}  // namespace dicecache
