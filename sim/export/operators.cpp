#include "sim/export/operators.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>

namespace dicecache::verilog {
namespace {

/// A higher one binds tighter; 0 for what is no binary operator.
int precedence(std::string_view symbol) {
  static const std::map<std::string_view, int> levels = {
      {"||", 1}, {"&&", 2}, {"|", 3},  {"^", 4},  {"&", 5},  {"==", 6}, {"!=", 6},
      {"<", 7},  {"<=", 7}, {">", 7},  {">=", 7}, {"<<", 8}, {">>", 8}, {"+", 9},
      {"-", 9},  {"*", 10}, {"/", 10}, {"%", 10}, {"**", 11}};
  const auto found = levels.find(symbol);
  return found == levels.end() ? 0 : found->second;
}

/// Beside a vector, an int is one of 32 bits.
unsigned long common_bits(const Constant& left, const Constant& right) {
  const auto [fewer, more] = std::minmax(left.bits, right.bits);
  return fewer == 0 && more != 0 ? std::max(more, 32UL) : more;
}

std::optional<bool> compare(std::string_view symbol, int order) {
  const std::map<std::string_view, bool> answers = {{"==", order == 0}, {"!=", order != 0},
                                                    {"<", order < 0},   {"<=", order <= 0},
                                                    {">", order > 0},   {">=", order >= 0}};
  const auto found = answers.find(symbol);
  return found == answers.end() ? std::nullopt : std::optional(found->second);
}

mpz_class calculate(std::string_view symbol, const mpz_class& left, const mpz_class& right) {
  if (symbol == "<<") {
    return left << small_number({right});
  }
  if (symbol == ">>" && left >= 0) {
    return left >> small_number({right});
  }
  switch (symbol.size() == 1 ? symbol.front() : '\0') {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    default:
      break;
  }
  if (right != 0 && (symbol == "/" || symbol == "%")) {
    return symbol == "/" ? mpz_class(left / right) : mpz_class(left % right);
  }
  throw NotUnderstood("a result of " + std::string(symbol) + " is not understood");
}

}  // namespace

Constant literal(const Token& token) {
  std::string text = token.text;
  Constant value;
  if (text.starts_with('"') && text.size() > 2 && text.find('\\') == std::string::npos) {
    for (const char letter : text.substr(1, text.size() - 2)) {
      value = {(value.number << 8U) + static_cast<unsigned char>(letter), value.bits + 8};
    }
    return value;
  }
  if (text == "'0") {
    return value;
  }
  std::erase(text, '_');
  int base = 10;
  if (const std::size_t tick = text.find('\''); tick != std::string::npos) {
    const std::map<char, int> bases = {{'b', 2}, {'o', 8}, {'d', 10}, {'h', 16}};
    if (tick == 0 || !bases.contains(text[tick + 1])) {
      throw NotUnderstood({&token, 1});
    }
    value.bits = small_number(literal({"", text.substr(0, tick)}));
    base = bases.at(text[tick + 1]);
    text.erase(0, tick + 2);
  }
  if (value.number.set_str(text, base) != 0) {
    throw NotUnderstood({&token, 1});
  }
  return value.bits == 0 ? value : lowest_bits(value.number, value.bits);
}

std::optional<std::size_t> last_operator(Tokens expression) {
  std::optional<std::size_t> last;
  bool follows_operand = false;
  for (std::size_t place = 0; place < expression.size();
       place += group_length(expression.subspan(place))) {
    const std::string& word = expression[place].text;
    const int level = precedence(word);
    if (level != 0 && follows_operand && (!last || level <= precedence(expression[*last].text))) {
      last = place;
    }
    follows_operand = level == 0 && word != "!" && word != "~";
  }
  return last;
}

Constant apply_operator(std::string_view symbol, const Constant& left, const Constant& right) {
  const bool shifts = symbol == "<<" || symbol == ">>";
  const unsigned long bits = shifts ? left.bits : common_bits(left, right);
  if (bits != 0 && (left.number < 0 || right.number < 0)) {
    throw NotUnderstood("a negative number beside a vector is not understood");
  }
  if (const std::optional<bool> answer = compare(symbol, cmp(left.number, right.number))) {
    return truth(*answer);
  }
  const mpz_class result = calculate(symbol, left.number, right.number);
  // Whether an operation wraps depends on the widths around it. The RTL relies on that only to cut
  // a prefix off a policy's name, where nothing around is wider.
  if (symbol == "<<" && bits > 64) {
    return lowest_bits(result, bits);
  }
  const bool fits = bits == 0 ? abs(result) <= std::numeric_limits<std::int32_t>::max()
                              : lowest_bits(result, bits).number == result;
  if (!fits) {
    throw NotUnderstood("a result of " + std::string(symbol) + " overflows");
  }
  return {result, bits};
}

Constant lowest_bits(const mpz_class& number, unsigned long bits) {
  return {number & ((mpz_class(1) << bits) - 1), bits};
}

unsigned long small_number(const Constant& value) {
  constexpr unsigned kMostBits = 1U << 20U;
  if (value.number < 0 || value.number > kMostBits) {
    throw NotUnderstood(value.number.get_str() + " is no number of bits");
  }
  return value.number.get_ui();
}

}  // namespace dicecache::verilog
