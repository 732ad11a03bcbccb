#pragma once

#include <cstdint>
#include <string_view>
#include <utility>

#include "hw/base/bits.hpp"
#include "sim/trace/text/fields.hpp"

// Numbers as programs other than tracers write them.
namespace dicecache {

inline constexpr std::uint64_t kSectorBytes = 512;

/// A whole decimal number that went through floating point, such as 4096.0 or 4.096E+03. Not
/// 4.000, which may be four thousand, and none that may have been rounded. A small exponent is
/// suspect in an address, since a spreadsheet turns the hexadecimal 1e2 into 1.00E+02.
[[gnu::noinline]] FieldNumber read_whole_float(std::string_view field,
                                               std::uint64_t least_exponent = 3);

/// As read_number(), or else read_whole_float().
inline FieldNumber read_cell_number(std::string_view field, unsigned radix) {
  const FieldNumber number = read_number(field, radix);
  return number.valid ? number : read_whole_float(field);
}

inline FieldNumber read_size_number(std::string_view field, unsigned radix) {
  const FieldNumber number = read_number(field, radix);
  return number.valid ? number : read_whole_float(field, 0);
}

/// Such as 2.14729E+09, or with a decimal comma.
bool is_scientific(std::string_view field);

/// A number of any kind, and not a word that hexadecimal digits happen to spell.
bool looks_numeric(std::string_view field);

/// One that a processor's load or store may have.
bool is_usual_size(std::uint64_t bytes);

/// Follows a column of numbers, to tell a time or a row's number from anything else.
class Trend {
 public:
  void add(std::uint64_t value) {
    const std::uint64_t previous = std::exchange(last_, value);
    falls_ += value < previous ? 1 : 0;
    rises_ += value > previous && count_ != 0 ? 1 : 0;
    powers_of_two_ += is_power_of_two(value) ? 1 : 0;
    ++count_;
  }

  bool falls() const { return falls_ != 0; }
  bool is_all_powers_of_two() const { return count_ != 0 && powers_of_two_ == count_; }

  /// Whether it never falls, and rises too often for chance.
  bool counts_up() const {
    constexpr std::uint64_t kRisesByChance = 3;
    return !falls() && rises_ > kRisesByChance && !is_all_powers_of_two();
  }

 private:
  std::uint64_t last_ = 0;
  std::uint64_t count_ = 0;
  std::uint64_t rises_ = 0;
  std::uint64_t falls_ = 0;
  std::uint64_t powers_of_two_ = 0;
};

}  // namespace dicecache
