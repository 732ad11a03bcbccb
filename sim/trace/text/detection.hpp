#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "sim/trace/trace_format.hpp"

namespace dicecache {

struct Detection {
  /// Null if no line fits any format.
  const TraceFormat* format = nullptr;
  /// A format that reads the same lines in another way, if the choice was a guess.
  const TraceFormat* rival = nullptr;
  /// Nothing speaks for one of the two over the other.
  bool rival_is_as_likely = false;
  /// The lines of the sample that fit `format`.
  std::vector<std::string_view> fitting{};
};

/// The first lines of `block` that are neither blank nor comments.
std::vector<std::string_view> sample_lines(std::string_view block, std::size_t most = 4096);

/// Picks the format that most lines of the sample fit. A damaged line therefore gets an error from
/// the right format, and does not tip the file into a more lenient one. Under a header, a line fits
/// only if it is read as the header says.
Detection detect_line_format(const LineContext& context, std::span<const TraceFormat> formats);

/// The first record of `line`, if that is taken as the first line of a file and fits.
std::optional<TextRecord> first_record(const LineSyntax& syntax, const LineContext& context,
                                       std::string_view line);

}  // namespace dicecache
