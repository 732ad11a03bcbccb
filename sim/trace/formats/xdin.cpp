#include <algorithm>
#include <cstdint>
#include <string_view>

#include "hw/base/bits.hpp"
#include "sim/trace/formats/dinero_labels.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

LineStatus parse_xdin(std::string_view line, unsigned /*radix*/, TextRecord& record) {
  Fields fields(line);
  const std::size_t label = letter_index(fields.next(), "rwimcv");
  if (label == std::string_view::npos) {
    return LineStatus::kBadOperation;
  }
  record.kind = kDineroKinds[label];
  return read_address_and_size(fields, 16, record);
}

bool has_usual_size(std::string_view line) {
  constexpr std::uint64_t kWidestUsualAccess = 64;
  const std::uint64_t size = third_field_as_hex(line).value;
  return is_power_of_two(size) && size <= kWidestUsualAccess;
}

/// In "r 10 4", rw would take the size for a field to ignore.
TieWinner settle_with_rw(TextLines shared) {
  return std::ranges::all_of(shared, has_usual_size) ? TieWinner::kThis : TieWinner::kThisInDoubt;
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
                               .if_decimal = "rw",
                               .ties = {{.rival = "rw", .settle = settle_with_rw}},
                               .vector = VectorLayout{.size_radix = 16}},
          .open_writer = open_encoding<XdinEncoder>};
}

}  // namespace dicecache
