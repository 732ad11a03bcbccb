#include <string_view>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"

namespace dicecache {
namespace {

LineStatus parse_address(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const LineStatus status = read_address(fields.next(), radix, record);
  return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
}

}  // namespace

TraceFormat addresses_format() {
  return {.name = "addresses",
          .usage = "ADDRESS",
          .summary = "One-byte reads, an address on each line",
          .example = "0x7ffc1a00\n0x7ffc1a08\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_address>,
                               .if_empty = "it needs an address on each line"}};
}

}  // namespace dicecache
