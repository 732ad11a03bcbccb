#include "sim/export/constants.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

namespace dicecache::verilog {
namespace {

/// 0 for what is no known operator.
int precedence(const std::string& word) {
  static const std::map<std::string, int> levels = {{"||", 1}, {"&&", 2}, {"==", 3}, {"!=", 3},
                                                    {"<", 4},  {">", 4},  {"+", 5},  {"-", 5},
                                                    {"*", 6},  {"/", 6}};
  return levels.contains(word) ? levels.at(word) : 0;
}

std::string combine(const std::string& left, const std::string& sign, const std::string& right) {
  if (left.starts_with('"') && right.starts_with('"') && (sign == "==" || sign == "!=")) {
    return (left == right) == (sign == "==") ? "1" : "0";
  }
  const long long a = as_number(left).value_or(-1);
  const long long b = as_number(right).value_or(-1);
  const std::map<std::string, long long> results = {{"||", a + b != 0}, {"&&", a * b != 0},
                                                    {"==", a == b},     {"!=", a != b},
                                                    {"<", a < b},       {">", a > b},
                                                    {"+", a + b},       {"-", a - b},
                                                    {"*", a * b},       {"/", b > 0 ? a / b : -1}};
  const std::string result = std::to_string(results.at(sign));
  return a >= 0 && b >= 0 && as_number(result) ? result : "";
}

std::string take_operand(Tokens& rest, const Constants& known) {
  std::string word = take(rest);
  if (word == "(") {
    return evaluate(take_until(rest, ")"), known);
  }
  if (take_if(rest, "::")) {
    word += "::" + take(rest);
  }
  if (word == "$clog2" || word == "dc_pkg::index_bits") {
    const auto count = static_cast<unsigned>(as_number(take_operand(rest, known)).value_or(0));
    const unsigned fewest = word == "$clog2" ? 1 : 2;
    return count == 0 ? "" : std::to_string(std::bit_width(std::max(count, fewest) - 1));
  }
  const std::string value = known.contains(word) ? known.at(word) : word;
  return as_number(value) || value.starts_with('"') ? value : "";
}

std::string take_operation(Tokens& rest, const Constants& known, int above) {
  std::string value = take_operand(rest, known);
  while (!rest.empty() && precedence(rest.front().text) > above) {
    const std::string sign = take(rest);
    value = combine(value, sign, take_operation(rest, known, precedence(sign)));
  }
  return value;
}

}  // namespace

std::string evaluate(Tokens expression, const Constants& known) {
  const std::string value = take_operation(expression, known, 0);
  if (as_number(value) && take_if(expression, "?")) {
    const Tokens if_true = take_until(expression, ":");
    return evaluate(value != "0" ? if_true : expression, known);
  }
  return expression.empty() ? value : "";
}

std::optional<long long> as_number(std::string_view value) {
  int number = 0;
  std::from_chars(value.data(), value.data() + value.size(), number);
  return number >= 0 && std::to_string(number) == value ? std::optional(number) : std::nullopt;
}

}  // namespace dicecache::verilog
