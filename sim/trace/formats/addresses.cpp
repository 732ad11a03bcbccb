#include <algorithm>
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

/// Letters alone, as in "A" or "face", are more likely names.
std::size_t count_address_votes(const LineContext& fitting) {
  const bool has_digit = std::ranges::any_of(fitting.sample, [](std::string_view line) {
    return field_at(line, 0).find_first_of("0123456789") != std::string_view::npos;
  });
  return has_digit ? fitting.sample.size() : 0;
}

}  // namespace

TraceFormat addresses_format() {
  return {.name = "addresses",
          .usage = "ADDRESS",
          .summary = "One-byte reads, an address on each line",
          .example = "0x7ffc1a00\n0x7ffc1a08\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_address>,
                               .count_votes = count_address_votes,
                               .if_empty = "it needs an address on each line"}};
}

}  // namespace dicecache
