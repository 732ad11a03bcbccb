#include "sim/trace/text/numbers.hpp"

#include <string>

namespace dicecache {

namespace {

/// Moves the point of a number such as 4.096E+03, if that needs no digit that is not there.
std::string without_exponent(std::string_view field, std::uint64_t least_exponent) {
  const std::size_t letter = field.find_first_of("eE");
  const std::size_t point = field.find('.');
  const std::uint64_t exponent = read_number(field.substr(field.find_last_of("eE+") + 1), 10).value;
  if (point > letter || exponent < least_exponent || exponent >= letter - point) {
    return {};
  }
  const std::string_view fraction = field.substr(point + 1, letter - point - 1);
  const bool is_whole = fraction.find_first_not_of('0', exponent) == std::string_view::npos;
  return is_whole ? std::string(field.substr(0, point)).append(fraction.substr(0, exponent)) : "";
}

std::string without_fraction(std::string_view field) {
  const std::size_t point = field.find('.');
  const std::string_view zeros = point == std::string_view::npos ? "" : field.substr(point + 1);
  const bool is_whole = !zeros.empty() && zeros.find_first_not_of('0') == std::string_view::npos;
  return std::string(is_whole && zeros.size() != 3 ? field.substr(0, point) : "");
}

}  // namespace

FieldNumber read_whole_float(std::string_view field, std::uint64_t least_exponent) {
  constexpr std::uint64_t kLargestExactDouble = std::uint64_t{1} << 53U;
  const std::string digits =
      is_scientific(field) ? without_exponent(field, least_exponent) : without_fraction(field);
  const FieldNumber number = read_number(digits, 10);
  return is_decimal(digits) && number.value < kLargestExactDouble ? number : FieldNumber{};
}

bool is_scientific(std::string_view field) {
  const std::size_t letter = field.find_first_of("eE");
  if (letter == std::string_view::npos || !is_decimal(field.substr(0, 1))) {
    return false;
  }
  const std::string_view mantissa = field.substr(0, letter);
  std::string_view exponent = field.substr(letter + 1);
  const bool has_sign = exponent.starts_with('+');
  exponent.remove_prefix(has_sign ? 1 : 0);
  // 12e5 is hexadecimal.
  return is_decimal(exponent) &&
         mantissa.find_first_not_of("0123456789.,") == std::string_view::npos &&
         (has_sign || !is_decimal(mantissa));
}

bool looks_numeric(std::string_view field) {
  constexpr std::size_t kLongestHexWord = 6;
  field.remove_prefix(field.starts_with('-') ? 1 : 0);
  const bool has_digit = field.find_first_of("0123456789") != std::string_view::npos;
  if (read_number(field, 16).valid) {
    return has_digit || field.size() > kLongestHexWord;
  }
  return is_scientific(field) ||
         (has_digit && field.find_first_not_of("0123456789.:") == std::string_view::npos);
}

bool is_usual_size(std::uint64_t bytes) {
  constexpr std::uint64_t kWidestUsualAccess = 64;
  return is_power_of_two(bytes) && bytes <= kWidestUsualAccess;
}

}  // namespace dicecache
