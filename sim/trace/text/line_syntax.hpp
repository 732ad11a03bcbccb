#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/core/reference.hpp"
#include "sim/trace/text/fields.hpp"

namespace dicecache {

struct ColumnLayout;

/// A reference as a line gives it, before the filter and the limits apply.
struct TextRecord {
  FieldNumber address;
  std::uint64_t size = 1;
  RefKind kind = RefKind::kRead;
  /// A read that a write of the same bytes follows.
  bool modifies = false;
  /// If the line has none, it is the address of the latest fetch.
  std::optional<std::uint64_t> program_counter{};
  /// How many ran since the last record, besides those that the trace has fetches for.
  std::uint64_t instructions = 0;

  /// Where in the line each part was found, so that it can be held against a header. Null for a
  /// part that the line does not have.
  std::string_view address_text;
  const char* operation_at = nullptr;
  const char* size_at = nullptr;
  const char* counter_at = nullptr;
  /// The end of the line, if the format ignores it. A number there gets a remark.
  std::string_view ignored;
};

enum class LineStatus : std::uint8_t {
  kRecord,
  kNoRecord,  // a line that belongs to the format but holds no reference
  kBadOperation,
  kBadAddress,
  kBadSize,
  kHugeSize,
  kBadCounter,
  kBadCount,
  kMissingField,
  kExtraField,
  kJoinedLines,
};

using TextRecords = std::vector<TextRecord>;
using TextLines = std::span<const std::string_view>;

/// A line with more is refused.
inline constexpr std::size_t kMostRecordsInLine = std::size_t{1} << 18U;

/// Parses the lines of one file, in order, and may remember what it has seen. Detection tries a
/// parser of its own, and goes on after a line that does not fit.
class LineParser {
 public:
  virtual ~LineParser() = default;

  /// `line` is neither blank nor a comment, and `records` is empty. With kRecord, it has been given
  /// one record or more.
  virtual LineStatus parse(std::string_view line, TextRecords& records) = 0;

  /// At the end: what the user should know about how the lines were taken, or nothing.
  virtual std::string closing_remark() const { return {}; }
};

/// What is known of a file before its first record. A parser must not keep the lines.
struct LineContext {
  /// Of addresses without 0x, and of sizes where the format does not make them decimal.
  unsigned radix = 16;
  bool radix_was_given = false;
  /// The first lines after any header, without blank lines and comments.
  TextLines sample{};
  /// What a header or --columns says the columns hold, or null. It outlives the parser.
  const ColumnLayout* layout = nullptr;
};

/// With kEither, the file is refused if the two formats give different counts.
enum class TieWinner : std::uint8_t { kThis, kThisInDoubt, kEither, kRivalInDoubt, kRival };

/// Chooses between two formats that fit a file equally well. Either of the two may declare it.
struct TieRule {
  /// Empty for any format that no other rule of the two names.
  std::string_view rival;
  /// The sample holds the lines that fit both, at least one. A doubt becomes a remark.
  TieWinner (*settle)(const LineContext& shared);
};

/// Says that the usual line is an operation, a hexadecimal address and perhaps a size, and means
/// the same wherever it stands. The vector parser can then take it.
struct VectorLayout {
  std::uint64_t address_mask = ~std::uint64_t{0};
  /// 10 or 16, if a size follows the address.
  std::optional<unsigned> size_radix{};
};

/// Why a file may mean something else than its format says.
struct Doubt {
  /// Empty if there is none.
  std::string reason{};
  /// The value of --columns that reads it in that way, if any.
  std::string columns{};
  /// Then the file is refused if that gives other counts.
  bool is_as_likely = false;
};

/// What the fetches of a format stand for.
enum class Fetches : std::uint8_t { kInstructions, kRequestsToMemory };

/// Text with records on lines of their own.
struct LineSyntax {
  std::unique_ptr<LineParser> (*open_parser)(const LineContext& context);
  /// Of the addresses, if a single tool writes the format. Any other's is told from the file.
  std::optional<unsigned> radix{};
  /// Whether any table of numbers may fit, so that its columns could also mean something else.
  bool is_loose = false;
  /// Whether it reads the columns of LineContext::layout, wherever they are.
  bool follows_layout = false;
  Fetches fetches = Fetches::kInstructions;
  /// The sample holds the lines that fit. How many are evidence for the format; null counts all.
  std::size_t (*count_votes)(const LineContext& fitting) = nullptr;
  std::vector<TieRule> ties{};
  /// Asked once the format has been detected.
  Doubt (*doubt)(const LineContext& context) = [](const LineContext&) { return Doubt{}; };
  std::optional<VectorLayout> vector{};
  /// A comment in lower case that ends a whole file, if the format has one.
  std::string_view closing_mark{};
  /// Advice for a file without an access.
  std::string_view if_empty = "it needs a read, a write or a fetch";
};

}  // namespace dicecache
