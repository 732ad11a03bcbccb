#include "sim/trace/columns/header_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "hw/base/text.hpp"
#include "sim/trace/columns/column_profile.hpp"
#include "sim/trace/text/numbers.hpp"

namespace dicecache {
namespace {

struct HeaderCells {
  CellSplitter splitter;
  Cells names;
};

bool is_title_word(std::string_view field) {
  return std::ranges::any_of(CellSplitter{}.split("trace traces file log dump list of for from"),
                             [&](std::string_view word) { return is_word(field, word); });
}

/// Names of several words can be told apart where wider gaps part them.
Cells split_at_wide_gaps(std::string_view header) {
  Cells names;
  for (header = trim(header); !header.empty();) {
    const std::size_t gap = std::min({header.find("  "), header.find('\t'), header.size()});
    names.push_back(trim(header.substr(0, gap)));
    header = trim(header.substr(gap));
  }
  return names;
}

std::optional<HeaderCells> match_cells(std::string_view header, std::string_view first_row) {
  const CellSplitter blanks;
  const CellSplitter splitter = splitters_for(header).front();
  Cells names = splitter.split(header);
  const std::size_t cells = splitter.split(first_row).size();
  if (splitter.delimiter != '\0' && splitter.delimiter != '\t') {
    // Lackey's rows, for one, have a blank as well as a comma.
    const bool is_mixed = cells < names.size() && blanks.split(first_row).size() > cells;
    return HeaderCells{is_mixed ? blanks : splitter, std::move(names)};
  }
  // Tabs that only align the columns come in runs.
  const auto has_gap = [&](std::string_view row) { return row.find("\t\t") != std::string::npos; };
  if (splitter.delimiter == '\t' && cells == names.size() && !has_gap(header)) {
    return HeaderCells{splitter, std::move(names)};
  }
  if (std::ranges::any_of(blanks.split(header), is_title_word)) {
    return std::nullopt;
  }
  const std::size_t fields = blanks.split(first_row).size();
  for (const Cells& parted : {split_at_wide_gaps(header), blanks.split(header)}) {
    if (parted.size() == fields) {
      return HeaderCells{blanks, parted};
    }
  }
  return std::nullopt;
}

class HeaderReader {
 public:
  HeaderReader(HeaderCells header, TextLines sample, const ColumnOptions& options)
      : names_(std::move(header.names)),
        columns_(profile_columns(sample, header.splitter, names_.size())),
        layout_{.splitter = header.splitter,
                .named = names_.size(),
                .names_every_column = true,
                .options = options} {
    std::ranges::transform(names_, std::back_inserter(roles_), role_of_name);
  }

  std::optional<ColumnLayout> read() {
    if (!place_address()) {
      return std::nullopt;
    }
    place_operation();
    place_size();
    layout_.program_counter = choose_filled(ColumnRole::kProgramCounter, "program counter");
    for (const std::size_t index : named_as({ColumnRole::kOwner})) {
      layout_.owners.push_back({.index = index, .name = std::string(names_[index])});
    }
    remark_on_unknown_columns();
    return std::move(layout_);
  }

 private:
  std::vector<std::size_t> named_as(std::initializer_list<ColumnRole> roles) const {
    std::vector<std::size_t> found;
    for (std::size_t index = 0; index < roles_.size(); ++index) {
      if (std::ranges::find(roles, roles_[index]) != roles.end()) {
        found.push_back(index);
      }
    }
    return found;
  }

  std::optional<NumberColumn> choose(const std::vector<std::size_t>& found, std::string_view what) {
    if (found.size() > 1) {
      remark(fmt::format("took the column {} for the {}, and not {}", quote(names_[found[0]]), what,
                         quote(names_[found[1]])));
    }
    return found.empty() ? std::nullopt : std::optional(NumberColumn{found.front()});
  }

  /// A header may name more columns than its rows have.
  std::optional<NumberColumn> choose_filled(ColumnRole role, std::string_view what) {
    std::vector<std::size_t> found = named_as({role});
    std::erase_if(found, [&](std::size_t index) { return columns_[index].filled == 0; });
    return choose(found, what);
  }

  bool place_address() {
    std::vector<ColumnRole> roles{ColumnRole::kAddress, ColumnRole::kLineAddress,
                                  ColumnRole::kBlock};
    // Beside a tag, an offset is only the low bits of an address.
    if (std::ranges::none_of(names_, [](std::string_view name) { return is_word(name, "tag"); })) {
      roles.push_back(ColumnRole::kOffset);
    }
    const auto role = std::ranges::find_first_of(roles, roles_);
    if (role == roles.end()) {
      return false;
    }
    layout_.address = choose(named_as({*role}), "address").value_or(NumberColumn{});
    layout_.holds_blocks = *role == ColumnRole::kBlock;
    if (*role == ColumnRole::kLineAddress && layout_.options.address_unit == 0) {
      layout_.remarks.push_back(fmt::format(
          "took the column {} for addresses in bytes; if it counts lines or blocks, give their "
          "size with --address-unit",
          quote(names_[layout_.address.index])));
    }
    return true;
  }

  void place_size() {
    layout_.size = choose_filled(ColumnRole::kSize, "size");
    if (layout_.size) {
      return;
    }
    layout_.size = choose_filled(ColumnRole::kSizeInUnits, "size");
    layout_.size_needs_unit = layout_.size.has_value();
    if (layout_.size && layout_.options.size_unit == 0) {
      layout_.remarks.push_back(fmt::format(
          "took the column {} for sizes in bytes; --size-unit gives the bytes in a larger unit, "
          "and --columns can skip it",
          quote(names_[layout_.size->index])));
    }
  }

  /// A name such as "op" comes first, and then the best cells. A name such as "type" may be
  /// anything, so it alone does not rule out a column whose name is unknown.
  void place_operation() {
    using enum ColumnRole;
    std::vector<std::size_t> named = named_as({kOperation, kWriteFlag, kReadFlag, kKind});
    if (named == named_as({kKind})) {
      std::ranges::copy_if(named_as({kUnknown}), std::back_inserter(named),
                           [&](std::size_t index) { return fitness(index) == Fitness::kWords; });
    }
    if (named.empty()) {
      layout_.operation = guess_operation();
      if (layout_.operation) {
        remark(
            fmt::format("took the column {} for the operation", quote(names_[*layout_.operation])));
      }
      return;
    }
    std::ranges::stable_sort(named, std::greater{}, [&](std::size_t index) {
      const bool is_named = roles_[index] > kKind;
      const Fitness fit = fitness(index);
      return std::tuple(is_named && fit != Fitness::kNone, fit > Fitness::kLetters, is_named, fit);
    });
    const std::size_t chosen = *(layout_.operation = named.front());
    const Fitness best = fitness(chosen);
    // "write" may head a column of R and W.
    layout_.operation_style =
        operation_style_of(best == Fitness::kWords ? kOperation : roles_[chosen]);
    if (named.size() > 1 && fitness(named[1]) >= Fitness::kLabels &&
        (best != Fitness::kWords || roles_[chosen] == kUnknown)) {
      choose(named, "operation");
    } else if (best == Fitness::kLetters && roles_[chosen] == kKind) {
      remark(fmt::format("took the column {} for the operation, where S stores and M modifies",
                         quote(names_[chosen])));
    }
  }

  /// How well a column's cells serve as operations.
  enum class Fitness : std::uint8_t { kNone, kLetters, kLabels, kWords };

  Fitness fitness(std::size_t index) const {
    const ColumnProfile& column = columns_[index];
    if (column.holds_operations()) {
      return Fitness::kWords;
    }
    const bool is_flag = operation_style_of(roles_[index]) != OperationStyle::kWords &&
                         column.numeric == 0 && column.filled != 0 &&
                         column.distinct_words.size() <= 2;
    if (is_flag || (column.is_all(column.decimals) && column.largest <= 2)) {
      return Fitness::kLabels;
    }
    return column.is_mostly(column.operations) ? Fitness::kLetters : Fitness::kNone;
  }

  std::optional<std::size_t> guess_operation() const {
    for (const std::size_t index : named_as({ColumnRole::kOther})) {
      if (fitness(index) == Fitness::kWords &&
          columns_[index].is_all(columns_[index].plain_operations)) {
        return index;
      }
    }
    for (const std::size_t index : named_as({ColumnRole::kUnknown})) {
      if (!layout_.options.write_words.empty() && columns_[index].may_be_operations()) {
        return index;
      }
    }
    return starts_like_din() ? std::optional<std::size_t>(0) : std::nullopt;
  }

  bool starts_like_din() const {
    constexpr std::uint64_t kLastLabel = 5;
    const ColumnProfile& first = columns_.front();
    return roles_.front() == ColumnRole::kUnknown && layout_.address.index == 1 &&
           first.is_all(first.decimals) && first.largest <= kLastLabel;
  }

  void remark_on_unknown_columns() {
    std::vector<std::string> numbers;
    std::vector<std::string> words;
    for (const std::size_t index : named_as({ColumnRole::kUnknown})) {
      if (const ColumnProfile& column = columns_[index];
          index != layout_.operation && column.filled != 0) {
        (column.is_mostly(column.numeric) ? numbers : words).push_back(quote(names_[index]));
      }
    }
    if (!numbers.empty()) {
      remark("ignored the numbers in the column " + numbers.front());
    }
    if (!words.empty() && !layout_.operation) {
      remark(
          fmt::format("took every row for a read, and ignored the words in the column {}, in which "
                      "--write-words can name the writes",
                      words.front()));
    }
  }

  void remark(const std::string& guess) {
    layout_.remarks.push_back(guess + "; --columns says what each column holds");
  }

  Cells names_;
  std::vector<ColumnRole> roles_;
  std::vector<ColumnProfile> columns_;
  ColumnLayout layout_;
};

}  // namespace

HeaderReading read_header(std::string_view header, TextLines sample, const ColumnOptions& options) {
  std::optional<HeaderCells> cells = match_cells(header, sample.front());
  if (!cells) {
    return {};
  }
  return {.names_columns = true, .layout = HeaderReader(std::move(*cells), sample, options).read()};
}

bool is_commented_header(std::string_view comment, std::string_view first_row) {
  const std::optional<HeaderCells> header =
      is_header_row(comment) ? match_cells(comment, first_row) : std::nullopt;
  if (!header || header->names.size() != header->splitter.split(first_row).size()) {
    return false;
  }
  const auto count = [&](ColumnRole role) {
    return std::ranges::count(header->names, role, role_of_name);
  };
  return count(ColumnRole::kUnknown) == 0 && count(ColumnRole::kAddress) == 1;
}

}  // namespace dicecache
