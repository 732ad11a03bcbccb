#include <array>
#include <string_view>
#include <vector>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/writing/encoding_writer.hpp"

namespace dicecache {
namespace {

/// ==pid==, --pid-- or **pid**, or the same around a time stamp.
bool is_valgrind_message(std::string_view field) {
  return (field.starts_with("==") || field.starts_with("--") || field.starts_with("**")) &&
         is_decimal(field.substr(2, 1));
}

LineStatus parse_lackey(std::string_view line, unsigned radix, TextRecord& record) {
  constexpr std::array kKinds{RefKind::kFetch, RefKind::kRead, RefKind::kWrite, RefKind::kRead};
  Fields fields(line);
  const std::string_view operation = read_operation_field(fields, record);
  const std::size_t label = letter_index(operation, "ilsm");
  if (label == std::string_view::npos) {
    const bool is_superblock =
        is_word(operation, "sb") && read_number(fields.next(), 16).valid && fields.exhausted();
    return is_superblock || is_valgrind_message(operation) ? LineStatus::kNoRecord
                                                           : LineStatus::kBadOperation;
  }
  record.kind = kKinds[label];
  record.modifies = is_word(operation, "m");
  const LineStatus status = read_address_and_size(fields, radix, 10, record);
  return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
}

/// "L 10,4": a blank after the operation, and a comma before the size.
bool is_spaced_like_lackey(std::string_view line) {
  Fields fields(line);
  fields.next();
  const bool delimited_operation = fields.after_delimiter();
  fields.next();
  return !delimited_operation && fields.after_delimiter();
}

/// "L 10 4" is also rw, and "M 10 4" also xdin. Valgrind writes capitals.
TieWinner settle_by_spelling(const LineContext& shared) {
  if (is_spaced_like_lackey(shared.sample.front())) {
    return TieWinner::kThis;
  }
  const char operation = Fields(shared.sample.front()).next().front();
  if (lower_letter(operation) == operation) {
    return TieWinner::kRivalInDoubt;
  }
  return has_usual_sizes(shared.sample, 10) ? TieWinner::kThisInDoubt : TieWinner::kEither;
}

/// Spaced and padded as Valgrind prints it, which simple readers rely on.
class LackeyEncoder {
 public:
  void put(const Reference& reference, EncodedBytes& out) {
    static constexpr KindLabels kLabels{" L ", " S ", "I  "};
    if (maintenance_.count_if(!reference.is_access())) {
      return;
    }
    out.text(label_for(reference, kLabels));
    out.hex(reference.address, 8);
    out.text(",");
    out.decimal(reference.size);
    out.text("\n");
  }

  std::vector<TraceLoss> losses() const { return {maintenance_}; }

 private:
  TraceLoss maintenance_ = kMaintenanceIsDropped;
};

}  // namespace

TraceFormat lackey_format() {
  return {
      .name = "lackey",
      .usage = "I|L|S|M HEX,DECIMALSIZE",
      .summary = "Valgrind's lackey with --trace-mem=yes",
      .example = "==7== Lackey\nI  00408ed4,3\n L 7ffc1a00,8\n M 7ffc1a08,16\n",
      .syntax = LineSyntax{.open_parser = one_record_a_line<parse_lackey>,
                           .ties = {{.rival = "xdin", .settle = settle_by_spelling},
                                    {.rival = "rw", .settle = settle_by_spelling}},
                           .vector = VectorLayout{.size_radix = 10},
                           .if_empty = "Valgrind writes them with --tool=lackey --trace-mem=yes"},
      .open_writer = open_encoding<LackeyEncoder>};
}

}  // namespace dicecache
