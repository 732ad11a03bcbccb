#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "sim/trace/registry.hpp"
#include "sim/trace/text/line_parsing.hpp"
#include "sim/trace/text/numbers.hpp"

namespace dicecache {
namespace {

/// A line counts the instructions that made no request, and then has one that did. In a trace that
/// caches have filtered, that is a read, and a third number is the line that it forced out. In an
/// unfiltered one, R or W may follow.
class RamulatorParser final : public LineParser {
 public:
  explicit RamulatorParser(const LineContext& context) : radix_(context.radix) {}

  [[gnu::flatten]] LineStatus parse(std::string_view line, TextRecords& records) override {
    constexpr std::uint64_t kMostInstructions = std::uint64_t{1} << 48U;
    Fields fields(line);
    const FieldNumber others = read_cell_number(fields.next(), 10);
    if (!others.valid || others.value > kMostInstructions) {
      return LineStatus::kBadCount;
    }
    TextRecord& request = records.emplace_back();
    request.instructions = others.value + 1;
    LineStatus status = read_address(fields.next(), radix_, request);
    if (status != LineStatus::kRecord || fields.exhausted()) {
      return status;
    }
    const std::string_view third = fields.next();
    if (is_word(third, "w")) {
      request.kind = RefKind::kWrite;
    } else if (!is_word(third, "r")) {
      TextRecord& victim = records.emplace_back();
      victim.kind = RefKind::kWrite;
      status = read_address(third, radix_, victim);
    }
    return status == LineStatus::kRecord && !fields.exhausted() ? LineStatus::kExtraField : status;
  }

 private:
  unsigned radix_;
};

/// Any two or three columns of digits fit, so the numbers must look the part.
struct Likeness {
  static constexpr std::uint64_t kSmall = 4096;
  static constexpr std::uint64_t kLineBytes = 64;
  static constexpr std::uint64_t kLastDinLabel = 5;

  explicit Likeness(const LineContext& context) {
    RamulatorParser parser({.radix = 10});
    for (const TextRecord& record : sample_records(parser, context.sample)) {
      ++addresses;
      large_decimals +=
          record.address.value >= kSmall && !has_hex_prefix(record.address_text) ? 1 : 0;
      aligned += record.address.value % kLineBytes == 0 ? 1 : 0;
      if (record.instructions != 0) {
        const std::uint64_t others = record.instructions - 1;
        ++lines;
        counts.add(others);
        small_counts += others < kSmall ? 1 : 0;
        beyond_labels += others > kLastDinLabel ? 1 : 0;
        writes_unlike_din += record.kind == RefKind::kWrite && others != 1 ? 1 : 0;
      }
    }
  }

  bool is_aligned() const { return aligned == addresses; }
  /// A third column on every line is more likely a size or a time.
  bool has_some_victims() const { return addresses > lines && addresses < 2 * lines; }
  bool has_writes() const { return has_some_victims() || writes_unlike_din != 0; }

  std::size_t lines = 0;
  std::size_t addresses = 0;
  std::size_t large_decimals = 0;
  std::size_t aligned = 0;
  std::size_t small_counts = 0;
  std::size_t beyond_labels = 0;
  std::size_t writes_unlike_din = 0;
  Trend counts;
};

constexpr std::size_t kEnoughLines = 8;

std::size_t count_ramulator_votes(const LineContext& fitting) {
  const Likeness like(fitting);
  const bool has_the_shape = 10 * like.large_decimals >= 9 * like.addresses &&
                             4 * like.small_counts >= like.lines &&
                             (like.lines < kEnoughLines || !like.counts.counts_up());
  // Or a din trace with one damaged label would do.
  const bool has_many_counts = like.lines >= kEnoughLines && 4 * like.beyond_labels >= like.lines &&
                               like.addresses == like.lines;
  return has_the_shape && (like.is_aligned() || like.has_writes() || has_many_counts) ? like.lines
                                                                                      : 0;
}

/// Every count is small enough for a label.
TieWinner settle_with_din(const LineContext& shared) {
  const Likeness like(shared);
  if (like.has_writes() || (like.addresses > like.lines && like.is_aligned())) {
    return TieWinner::kThisInDoubt;
  }
  return shared.radix_was_given && shared.radix == 16 ? TieWinner::kRival
                                                      : TieWinner::kRivalInDoubt;
}

Doubt doubt_ramulator(const LineContext& context) {
  const Likeness like(context);
  if (like.is_aligned() && (like.has_some_victims() || like.lines >= kEnoughLines)) {
    return {};
  }
  return {"its first column may be no count of instructions"};
}

}  // namespace

TraceFormat ramulator_format() {
  return {.name = "ramulator",
          .usage = "INSTRUCTIONS DECIMALREAD [DECIMALWRITE]",
          .summary = "Ramulator's CPU traces",
          .example = "3 8390656\n41 8392704 16781312\n",
          .syntax = LineSyntax{.open_parser = open_parser<RamulatorParser>,
                               .radix = 10,
                               .count_votes = count_ramulator_votes,
                               .ties = {{.rival = "din", .settle = settle_with_din}},
                               .doubt = doubt_ramulator}};
}

}  // namespace dicecache
