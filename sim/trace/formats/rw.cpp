#include <algorithm>
#include <optional>
#include <string_view>
#include <vector>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

std::optional<RefKind> rw_kind(std::string_view field) {
  if (is_word(field, "r") || is_word(field, "l") || is_word(field, "ld") ||
      is_word(field, "read")) {
    return RefKind::kRead;
  }
  if (is_word(field, "w") || is_word(field, "s") || is_word(field, "st") ||
      is_word(field, "write")) {
    return RefKind::kWrite;
  }
  return std::nullopt;
}

LineStatus parse_rw(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const std::string_view first = fields.next();
  const std::string_view second = fields.next();
  if (const std::optional<RefKind> kind = rw_kind(first)) {
    record.kind = *kind;
    return read_address(second, radix, record);
  }
  const std::optional<RefKind> kind = rw_kind(second);
  if (!kind) {
    return LineStatus::kBadOperation;
  }
  record.kind = *kind;
  // "CYCLE R ADDRESS" must not pass for an address and a cycle.
  const std::string_view cycle = fields.next();
  if (read_number(cycle, 16).valid && !is_decimal(cycle)) {
    return LineStatus::kExtraField;
  }
  return read_address(first, radix, record);
}

/// Among records with a size, one that has lost its size is damage and no evidence for rw.
std::size_t count_rw_votes(TextLines fitting) {
  const auto sized = static_cast<std::size_t>(std::ranges::count_if(
      fitting, [](std::string_view line) { return third_field_as_hex(line).valid; }));
  return 2 * sized >= fitting.size() ? sized : fitting.size();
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
          .usage = "r|w|l|s|LD|ST ADDRESS, or ADDRESS R|W|READ|WRITE [CYCLE]",
          .summary = "One-byte reads and writes, as courses and DRAM simulators list them",
          .example = "r 7ffc1a00\nw 400341a0\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_rw>,
                               .takes_radix = true,
                               .count_votes = count_rw_votes,
                               .vector = VectorLayout{}},
          .open_writer = open_encoding<RwEncoder>};
}

}  // namespace dicecache
