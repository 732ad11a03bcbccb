#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "sim/core/reference.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {

/// A reference as a line gives it, before the filter and the limits apply.
struct TextRecord {
  FieldNumber address;
  std::string_view address_text;
  std::uint64_t size = 1;
  RefKind kind = RefKind::kRead;
  /// A read that a write of the same bytes follows.
  bool modifies = false;
};

enum class LineStatus : std::uint8_t {
  kRecord,
  kNoRecord,  // a line that belongs to the format but holds no reference
  kBadOperation,
  kBadAddress,
  kBadSize,
  kExtraField,
};

using TextRecords = std::vector<TextRecord>;

/// A line with more is refused.
inline constexpr std::size_t kMostRecordsInLine = 256;

/// Parses the lines of one file, in order, and may remember what it has seen. Detection tries a
/// parser of its own, and goes on after a line that does not fit.
class LineParser {
 public:
  virtual ~LineParser() = default;

  /// `line` is neither blank nor a comment, and `records` is empty. With kRecord, it has been given
  /// one record or more.
  virtual LineStatus parse(std::string_view line, TextRecords& records) = 0;
};

/// What is known of a file before its first record.
struct LineContext {
  unsigned radix = 16;
  /// The row of column names, if any. It outlives the parser.
  std::string_view header{};
};

using TextLines = std::span<const std::string_view>;

enum class TieWinner : std::uint8_t { kThis, kThisInDoubt, kRivalInDoubt, kRival };

/// Chooses between two formats that fit a file equally well. Either of the two may declare it.
struct TieRule {
  std::string_view rival;
  /// `shared` holds the lines that fit both, at least one. A doubt becomes a remark.
  TieWinner (*settle)(TextLines shared);
};

/// Says that the usual line is an operation, a hexadecimal address and perhaps a size, and means
/// the same wherever it stands. The vector parser can then take it.
struct VectorLayout {
  std::uint64_t address_mask = ~std::uint64_t{0};
  /// 10 or 16, if a size follows the address.
  std::optional<unsigned> size_radix{};
};

/// Text with records on lines of their own.
struct LineSyntax {
  std::unique_ptr<LineParser> (*open_parser)(const LineContext& context);
  /// Whether addresses may be decimal.
  bool takes_radix = false;
  /// The format that a file detected as this one must be, if its addresses are decimal.
  std::string_view if_decimal{};
  /// How many of the lines that fit are evidence for the format. Null counts them all.
  std::size_t (*count_votes)(TextLines fitting) = nullptr;
  std::vector<TieRule> ties{};
  std::optional<VectorLayout> vector{};
  /// Advice for a file without an access.
  std::string_view if_empty = "it needs a read, a write or a fetch";
};

}  // namespace dicecache
