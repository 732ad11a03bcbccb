#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/columns/column_profile.hpp"

namespace dicecache {

/// Reads the cells of the column that tells the operation.
class OperationColumn {
 public:
  /// `profile` is of that column.
  OperationColumn(const ColumnLayout& layout, const ColumnProfile& profile);

  /// False for a cell that means nothing.
  bool read(std::string_view cell, TextRecord& record);

  /// What the user did not say and could not take for granted, or nothing.
  std::string remark() const;

 private:
  bool read_against_given_words(std::string_view cell, TextRecord& record);
  bool read_flag(std::string_view cell, TextRecord& record) const;

  OperationStyle style_;
  bool holds_labels_;
  /// In lower case.
  std::vector<std::string> write_words_;
  /// The first few that were taken as reads for not being among those.
  std::vector<std::string> other_words_;
  bool saw_write_ = false;
};

}  // namespace dicecache
