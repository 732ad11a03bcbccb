#include <cstdint>
#include <string_view>
#include <vector>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

LineStatus parse_pin(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const std::string_view counter = fields.next();
  const std::size_t label = letter_index(read_operation_field(fields, record), "rw");
  if (!counter.ends_with(':') || label == std::string_view::npos) {
    return LineStatus::kBadOperation;
  }
  const FieldNumber instruction = read_number(counter.substr(0, counter.size() - 1), radix);
  if (!instruction.valid || instruction.too_wide) {
    return LineStatus::kBadCounter;
  }
  record.program_counter = instruction.value;
  record.counter_at = counter.data();
  record.kind = kDineroKinds[label];
  // glibc prints a null pointer as (nil).
  const std::string_view address = fields.next();
  const LineStatus status = read_address(address == "(nil)" ? "0" : address, radix, record);
  record.address_text = address;
  return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
}

class PinEncoder {
 public:
  void put(const Reference& reference, std::uint64_t program_counter, EncodedBytes& out) {
    if (maintenance_.count_if(!reference.is_access())) {
      return;
    }
    sizes_.count_if(reference.size != 1);
    fetches_.count_if(reference.kind == RefKind::kFetch);
    out.text("0x");
    out.hex(program_counter);
    out.text(reference.kind == RefKind::kWrite ? ": W 0x" : ": R 0x");
    out.hex(reference.address);
    out.text("\n");
  }

  static void finish(EncodedBytes& out) { out.text("#eof\n"); }

  std::vector<TraceLoss> losses() const { return {sizes_, fetches_, maintenance_}; }

 private:
  TraceLoss sizes_ = kSizesBecomeOneByte;
  TraceLoss fetches_ = kFetchesBecomeReads;
  TraceLoss maintenance_ = kMaintenanceIsDropped;
};

}  // namespace

TraceFormat pin_format() {
  return {.name = "pin",
          .usage = "0xPC: R|W 0xADDRESS",
          .summary = "Pin's pinatrace tool, ending in #eof",
          .example = "0x401a2c: W 0x7ffd28\n0x401a30: R 0x7ffd20\n#eof\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_pin>, .closing_mark = "#eof"},
          .open_writer = open_encoding<PinEncoder>};
}

}  // namespace dicecache
