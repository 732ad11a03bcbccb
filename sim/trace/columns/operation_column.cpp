#include "sim/trace/columns/operation_column.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "hw/base/text.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

bool is_among(std::string_view cell, const std::vector<std::string>& words) {
  return std::ranges::any_of(words,
                             [cell](const std::string& word) { return is_word(cell, word); });
}

}  // namespace

OperationColumn::OperationColumn(const ColumnLayout& layout, const ColumnProfile& profile)
    : style_(layout.operation_style), holds_labels_(profile.is_mostly(profile.decimals)) {
  for (const std::string_view word : CellSplitter{','}.split(layout.options.write_words)) {
    if (!word.empty()) {
      write_words_.push_back(to_lower(word));
    }
  }
}

bool OperationColumn::read(std::string_view cell, TextRecord& record) {
  record.operation_at = cell.data();
  if (!write_words_.empty()) {
    return read_against_given_words(cell, record);
  }
  if (style_ != OperationStyle::kWords) {
    return read_flag(cell, record);
  }
  if (holds_labels_) {
    const FieldNumber label = read_cell_number(cell, 10);
    static_assert(RefKind::kRead == RefKind{0} && RefKind::kWrite == RefKind{1} &&
                  RefKind::kFetch == RefKind{2});
    record.kind = static_cast<RefKind>(std::min<std::uint64_t>(label.value, 2));
    return label.valid && label.value <= 2;
  }
  const OperationWord* operation = find_column_operation(cell);
  if (operation != nullptr) {
    record.kind = operation->kind;
    record.modifies = operation->modifies;
  }
  return operation != nullptr;
}

bool OperationColumn::read_against_given_words(std::string_view cell, TextRecord& record) {
  constexpr std::size_t kMostWordsShown = 6;
  if (is_among(cell, write_words_)) {
    record.kind = RefKind::kWrite;
    saw_write_ = true;
    return true;
  }
  const OperationWord* usual = find_column_operation(cell);
  if (usual != nullptr && usual->kind == RefKind::kFetch) {
    record.kind = RefKind::kFetch;
  } else if (other_words_.size() < kMostWordsShown && !is_among(cell, other_words_)) {
    other_words_.push_back(to_lower(cell));
  }
  return !cell.empty();
}

bool OperationColumn::read_flag(std::string_view cell, TextRecord& record) const {
  const FieldNumber number = read_cell_number(cell, 10);
  const auto says = [&](std::uint64_t value, std::string_view word, std::string_view answer) {
    return (number.valid && number.value == value) || is_word(cell, word) ||
           is_word(cell, answer) || is_word(cell, word.substr(0, 1)) ||
           is_word(cell, answer.substr(0, 1));
  };
  const bool is_set = says(1, "true", "yes");
  record.kind = is_set == (style_ == OperationStyle::kWriteFlag) ? RefKind::kWrite : RefKind::kRead;
  return is_set || says(0, "false", "no");
}

std::string OperationColumn::remark() const {
  if (write_words_.empty()) {
    return holds_labels_ && style_ == OperationStyle::kWords
               ? "took the operation 0 for a read, 1 for a write and 2 for a fetch; --write-words "
                 "names the writes"
               : "";
  }
  if (saw_write_ && other_words_.size() <= 1) {
    return {};
  }
  std::vector<std::string> words;
  std::ranges::transform(other_words_, std::back_inserter(words), quote);
  return fmt::format("{}took these operations for reads: {}",
                     saw_write_ ? "" : "found none of --write-words, and ", join(words, ", "));
}

}  // namespace dicecache
