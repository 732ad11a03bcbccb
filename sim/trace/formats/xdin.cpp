#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

LineStatus parse_xdin(std::string_view line, unsigned radix, TextRecord& record) {
  Fields fields(line);
  const std::size_t label = letter_index(read_operation_field(fields, record), "rwimcv");
  if (label == std::string_view::npos) {
    return LineStatus::kBadOperation;
  }
  record.kind = kDineroKinds[label];
  const LineStatus status = read_address_and_size(fields, radix, radix, record);
  record.ignored = fields.rest();
  return status;
}

/// In "r 10 4", rw would take the size for a field to ignore.
TieWinner settle_with_rw(const LineContext& shared) {
  if (has_usual_sizes(shared.sample, 10) ||
      (shared.radix == 16 && has_usual_sizes(shared.sample, 16))) {
    return TieWinner::kThis;
  }
  Trend third;
  for (const std::string_view line : shared.sample) {
    third.add(read_number(field_at(line, 2), 16).value);
  }
  // Then rw itself remarks on the column that it drops.
  if (third.counts_up() || shared.radix == 10) {
    return TieWinner::kRival;
  }
  const std::string_view label = field_at(shared.sample.front(), 0);
  const bool is_spelled_as_dinero_does = label == "r" || label == "w";
  return is_spelled_as_dinero_does ? TieWinner::kThisInDoubt : TieWinner::kEither;
}

/// Under a header, sizes are decimal unless the rows show that they are Dinero's.
TieWinner settle_with_csv(const LineContext& shared) {
  const auto has_decimal_size = [](std::string_view line) {
    return read_cell_number(field_at(line, 2), 10).valid;
  };
  if (shared.radix_was_given || !std::ranges::all_of(shared.sample, has_decimal_size)) {
    return TieWinner::kThis;
  }
  const bool has_miscellaneous = std::ranges::any_of(
      shared.sample, [](std::string_view line) { return field_at(line, 0) == "m"; });
  const bool has_hex_sizes = !has_hex_prefix(field_at(shared.sample.front(), 1)) &&
                             has_usual_sizes(shared.sample, 16) &&
                             !has_usual_sizes(shared.sample, 10);
  return has_miscellaneous || has_hex_sizes ? TieWinner::kThisInDoubt : TieWinner::kRival;
}

Doubt doubt_sizes(const LineContext& context) {
  if (context.radix == 10 || context.radix_was_given || has_usual_sizes(context.sample, 16) ||
      !has_usual_sizes(context.sample, 10)) {
    return {};
  }
  return {.reason = "its sizes are hexadecimal, so 16 is 22 bytes and 64 is 100",
          .columns = "op,address,size",
          .is_as_likely = true};
}

struct XdinEncoder {
  static void put(const Reference& reference, EncodedBytes& out) {
    static constexpr KindLabels kLabels{"r ", "w ", "i ", "c ", "v "};
    out.text(label_for(reference, kLabels));
    out.hex(reference.address);
    out.text(" ");
    out.hex(reference.size);
    out.text("\n");
  }
};

}  // namespace

TraceFormat xdin_format() {
  return {.name = "xdin",
          .usage = "r|w|i|m|c|v HEX HEXSIZE",
          .summary = "Dinero IV's extended din",
          .example = "i 408ed4 4\nr 7ffc1a00 8\nw 7ffc1a08 10\nc 0 0\n",
          .syntax = LineSyntax{.open_parser = one_record_a_line<parse_xdin>,
                               .is_loose = true,
                               .ties = {{.rival = "rw", .settle = settle_with_rw},
                                        {.rival = "csv", .settle = settle_with_csv}},
                               .doubt = doubt_sizes,
                               .vector = VectorLayout{.size_radix = 16}},
          .open_writer = open_encoding<XdinEncoder>};
}

}  // namespace dicecache
