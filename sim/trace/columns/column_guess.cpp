#include "sim/trace/columns/column_guess.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

#include "sim/trace/text/numbers.hpp"

namespace dicecache {
namespace {

/// As the addresses of a scan do. Times are round in decimal, if at all.
bool rises_in_words(const ColumnProfile& column) {
  return column.trend.counts_up() && column.step % 4 == 0 && column.step % 5 != 0;
}

bool is_small(const ColumnProfile& column) {
  return column.largest <= kLargestSmallNumber && !column.is_hexadecimal() &&
         !rises_in_words(column);
}

/// A scan counts up too, but from far above 0 or by whole lines.
bool is_time(const ColumnProfile& column) {
  const bool is_scan = rises_in_words(column) && (column.smallest >= 1024 || column.step >= 64);
  return column.trend.counts_up() && !column.is_hexadecimal() && !is_scan;
}

/// A disk's sizes are decimal and repeat, which tells them from addresses that are a page apart.
bool holds_sizes(const ColumnProfile& column) {
  constexpr std::size_t kFewRows = 8;
  const bool repeats = column.filled < kFewRows || 2 * column.distinct_numbers <= column.filled;
  return column.is_all(column.sizes) && column.largest > 2 &&
         (is_usual_size(column.largest) || (repeats && !column.is_hexadecimal()));
}

/// In bits, from a word of 8 bytes up to a line.
int alignment(const ColumnProfile& column) {
  constexpr int kWord = 3;
  constexpr int kLine = 6;
  const int bits = std::min(std::countr_zero(column.step), kLine);
  return bits < kWord || column.step % 5 == 0 ? 0 : bits;
}

}  // namespace

int ColumnGuess::lead(std::size_t first, std::size_t second) const {
  const ColumnProfile& one = columns_[first];
  const ColumnProfile& other = columns_[second];
  const auto sign = [](auto left, auto right) { return int{left > right} - int{left < right}; };
  const auto [fewer, more] = std::minmax(one.distinct_numbers, other.distinct_numbers);
  const int variety =
      std::min(static_cast<int>(std::bit_width(more / std::max<std::size_t>(fewer, 1))), 3);
  return (16 * sign(one.is_hexadecimal(), other.is_hexadecimal())) +
         (3 * sign(is_small(other), is_small(one))) + (3 * sign(is_time(other), is_time(one))) +
         (2 * sign(alignment(one), alignment(other))) +
         (variety * sign(one.distinct_numbers, other.distinct_numbers)) +
         sign(one.median, other.median);
}

CellSplitter likely_splitter(std::string_view row) {
  const CellSplitter first = splitters_for(row).front();
  const auto numbers = [&](const CellSplitter& splitter) {
    return std::ranges::count_if(splitter.split(row), looks_numeric);
  };
  return first.delimiter != ';' && numbers({}) > numbers(first) ? CellSplitter{} : first;
}

ColumnGuess::ColumnGuess(std::string_view header, TextLines rows)
    : splitter_(likely_splitter(rows.front())), columns_(profile_columns(rows, splitter_, 1)) {
  const Cells names = splitter_.split(header);
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    const ColumnProfile& column = columns_[index];
    const ColumnRole role = header.empty() || names.size() != columns_.size()
                                ? ColumnRole::kUnknown
                                : role_of_name(names[index]);
    if (column.is_mostly(column.numbers) && column.numeric != 0 &&
        2 * column.filled > rows.size() && !is_small(column) &&
        (column.distinct_numbers > 1 || rows.size() == 1) &&
        (role == ColumnRole::kUnknown ||
         (role >= ColumnRole::kAddress && role <= ColumnRole::kBlock))) {
      candidates_.push_back(index);
    }
  }
  const auto is_size = [&](std::size_t index) { return holds_sizes(columns_[index]); };
  if (!std::ranges::all_of(candidates_, [&](std::size_t index) {
        return is_size(index) || is_time(columns_[index]);
      })) {
    std::erase_if(candidates_, is_size);
  }
}

std::size_t ColumnGuess::likeliest_address(std::size_t column) const {
  for (const std::size_t other : candidates_) {
    column = lead(other, column) > 0 ? other : column;
  }
  return column;
}

ColumnLayout ColumnGuess::layout_around(std::size_t address) const {
  ColumnLayout layout{.address = {address}};
  // The first after the address, or else the first before it.
  const auto find = [&](auto test) -> std::optional<NumberColumn> {
    for (std::size_t turn = 1; turn < columns_.size(); ++turn) {
      const std::size_t index = (address + turn) % columns_.size();
      if (index != layout.size.value_or(layout.address).index && test(columns_[index])) {
        return NumberColumn{index};
      }
    }
    return std::nullopt;
  };
  layout.size = find(holds_sizes);
  std::optional<NumberColumn> operation = find([](const ColumnProfile& column) {
    return column.holds_operations() || column.is_all(column.plain_operations);
  });
  if (!operation) {
    operation = find([](const ColumnProfile& column) {
      return column.is_all(column.decimals) && column.largest <= 2 && column.distinct_numbers > 1;
    });
  }
  layout.operation = operation ? std::optional(operation->index) : std::nullopt;
  layout.program_counter = find([&](const ColumnProfile& column) {
    return column.is_hexadecimal() && column.is_all(column.numbers) &&
           column.median > kLargestSmallNumber &&
           column.distinct_numbers <= columns_[address].distinct_numbers;
  });
  return layout;
}

/// Words may be an instruction's text, and varied numbers may be sizes.
bool ColumnGuess::leaves_doubt(const ColumnLayout& layout) const {
  const bool has_words_for_operations =
      layout.operation && columns_[*layout.operation].holds_operations();
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    const ColumnProfile& column = columns_[index];
    const bool is_words = column.filled != 0 && !column.is_mostly(column.numeric + column.numbers);
    const bool may_be_size = index != layout.address.index && !layout.size &&
                             column.is_all(column.decimals) && !is_small(column) &&
                             column.trend.falls() && column.largest <= Reference::kMaxSize;
    if ((is_words && !has_words_for_operations) || may_be_size) {
      return true;
    }
  }
  return false;
}

std::vector<ColumnLayout> ColumnGuess::layouts() const {
  const auto hexadecimal = std::ranges::count_if(
      candidates_, [&](std::size_t index) { return columns_[index].is_hexadecimal(); });
  if (candidates_.empty() || hexadecimal > 2) {
    return {};
  }
  const std::size_t best = likeliest_address(candidates_.front());
  std::vector<ColumnLayout> layouts{layout_around(best)};
  for (const std::size_t other : candidates_) {
    // An instruction's bits, or the data, look much like an address.
    const bool is_rival = columns_[other].is_hexadecimal() || lead(best, other) < kClearLead;
    if (other != best && is_rival) {
      layouts.push_back(layout_around(other));
    }
  }
  const bool is_sound = layouts.size() <= 2 && !leaves_doubt(layouts.front());
  return is_sound ? layouts : std::vector<ColumnLayout>{};
}

bool ColumnGuess::may_count_blocks() const {
  constexpr std::uint64_t kLineBytes = 64;
  const ColumnProfile* const addresses =
      candidates_.empty() ? nullptr : &columns_[likeliest_address(candidates_.front())];
  return addresses != nullptr && !addresses->is_hexadecimal() && addresses->step % kLineBytes != 0;
}

}  // namespace dicecache
