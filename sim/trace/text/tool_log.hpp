#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "sim/trace/text/line_syntax.hpp"

// What the readers of instruction logs share.
namespace dicecache {

/// The numbers of the processors in a log.
class Processors {
 public:
  void add(std::uint64_t number) {
    lowest_ = std::min(lowest_, number);
    highest_ = std::max(highest_, number);
  }

  std::uint64_t highest() const { return highest_; }

  std::string remark() const {
    return lowest_ < highest_
               ? "the log is of several processors, and all of them went through one cache"
               : "";
  }

 private:
  std::uint64_t lowest_ = UINT64_MAX;
  std::uint64_t highest_ = 0;
};

/// For LineSyntax::count_votes. Most lines are enough, since a spreadsheet changes some. Each
/// counts twice, since din fits a damaged line too, by taking a small first number for a label.
template <bool (*IsTypical)(std::string_view line)>
std::size_t count_tool_log_votes(const LineContext& fitting) {
  const auto typical = static_cast<std::size_t>(std::ranges::count_if(fitting.sample, IsTypical));
  return 2 * typical >= fitting.sample.size() ? 2 * fitting.sample.size() : 0;
}

}  // namespace dicecache
