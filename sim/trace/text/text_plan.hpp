#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/text/line_reader.hpp"
#include "sim/trace/text/readings.hpp"
#include "sim/trace/trace_format.hpp"

namespace dicecache {

/// Where the radix of a file's addresses came from.
enum class RadixSource : std::uint8_t {
  kGiven,     // by the user
  kEvident,   // from the format, or from an address with 0x or a letter
  kInferred,  // decimal, since hexadecimal is not credible
  kAssumed,   // hexadecimal, with no evidence so far
};

/// How a text file is to be read, going by the options and its first lines.
struct TextPlan {
  Readings readings;
  const TraceFormat* format = nullptr;
  bool was_detected = false;
  unsigned radix = 16;
  RadixSource radix_source = RadixSource::kEvident;
  /// Empty if there is none.
  std::string header{};
  /// Null if neither a header nor the user has named the columns.
  std::unique_ptr<ColumnLayout> layout{};
  std::unique_ptr<LineParser> parser{};
  /// About what was a guess.
  std::vector<std::string> remarks{};

  const LineSyntax& syntax() const { return std::get<LineSyntax>(format->syntax); }
};

/// Leaves `lines` before the first record. Throws InputError if there is no way to read them.
TextPlan plan_reading(LineReader& lines, const SourceOptions& options,
                      std::span<const TraceFormat> formats, Readings readings);

}  // namespace dicecache
