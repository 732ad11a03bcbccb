#pragma once

#include <string>
#include <string_view>

#include "sim/trace/text/text_plan.hpp"

// The words for what is wrong with a line, or suspect in it.
namespace dicecache {

/// Why the line in hand is no record of the plan's format, and what would help.
std::string explain_fault(LineStatus status, const LineReader& lines, const TextPlan& plan);

/// If a spreadsheet has rounded a number in `line`, says so.
std::string spreadsheet_fault(std::string_view line);

/// Whether the address of `record` is only what comes before the comma in a cell such as 2,1E+09,
/// where semicolons part the cells.
bool is_cut_at_decimal_comma(const TextRecord& record, std::string_view line);

/// A remark if `ignored`, the end of the line in hand, has a number or an operation that nothing
/// accounts for.
std::string remark_on_ignored(std::string_view ignored, const LineReader& lines,
                              const TextPlan& plan);

}  // namespace dicecache
