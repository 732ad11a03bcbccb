#include "sim/export/constants.hpp"

#include <algorithm>
#include <utility>

#include "sim/export/operators.hpp"

namespace dicecache::verilog {
namespace {

constexpr unsigned kMostCallDepth = 64;
constexpr unsigned kMostLoopTurns = 10'000;

/// `TYPE NAME`, and from there the arguments and the statements.
std::pair<Declaration, Tokens> function_parts(Tokens function) {
  Tokens rest = inside(function);
  rest = rest.subspan(word_at(rest, 0) == "automatic" ? 1 : 0);
  const std::size_t head = std::min(find_outer(rest, "("), find_outer(rest, ";"));
  if (head == 0) {
    throw NotUnderstood(function);
  }
  return {declarations(rest.first(head)).front(), rest.subspan(head)};
}

/// Of the colon that belongs to the question mark before these tokens.
std::size_t matching_colon(Tokens tokens) {
  int open = 1;
  for (std::size_t place = 0; place < tokens.size(); place += group_length(tokens.subspan(place))) {
    open += tokens[place].text == "?" ? 1 : 0;
    if (tokens[place].text == ":" && --open == 0) {
      return place;
    }
  }
  throw NotUnderstood(tokens);
}

Constant ceiling_log2(const Constant& value) {
  Constant log;
  for (mpz_class power = 1; power < value.number; power *= 2) {
    ++log.number;
  }
  return log;
}

}  // namespace

void Scope::bind(const Declaration& declaration, Tokens value, Scope& where) {
  bindings_[declaration.name] = {declaration.type, value, &where, std::nullopt};
}

void Scope::declare(Tokens body) {
  for (const Tokens statement : statements(body)) {
    const std::string& word = statement.front().text;
    if (word == "function") {
      functions_[function_parts(statement).first.name] = statement;
    } else if (word == "parameter" || word == "localparam") {
      for (const Declaration& parameter : declarations(statement.first(statement.size() - 1))) {
        bind(parameter, parameter.value, *this);
      }
    }
  }
}

Scope& Scope::add_package(const std::string& name) {
  return *(packages_[name] = std::make_unique<Scope>(this));
}

Constant Scope::evaluate(Tokens expression) {
  if (const std::size_t mark = find_outer(expression, "?"); mark < expression.size()) {
    const Tokens choices = expression.subspan(mark + 1);
    const std::size_t colon = matching_colon(choices);
    return evaluate(holds(expression.first(mark)) ? choices.first(colon)
                                                  : choices.subspan(colon + 1));
  }
  const std::optional<std::size_t> place = last_operator(expression);
  if (!place) {
    return evaluate_operand(expression);
  }
  const std::string& symbol = expression[*place].text;
  const Tokens left = expression.first(*place);
  const Tokens right = expression.subspan(*place + 1);
  if (symbol == "&&") {
    return truth(holds(left) && holds(right));
  }
  if (symbol == "||") {
    return truth(holds(left) || holds(right));
  }
  return apply_operator(symbol, evaluate(left), evaluate(right));
}

unsigned long Scope::vector_bits(Tokens type) {
  if (word_at(type, 0) == "logic" && type.size() == 1) {
    return 1;
  }
  if (word_at(type, 0) != "logic" || word_at(type, 1) != "[" ||
      1 + group_length(type.subspan(1)) != type.size()) {
    throw NotUnderstood(type);
  }
  const Tokens range = inside(type.subspan(1));
  const std::size_t colon = matching_colon(range);
  return small_number(
      {evaluate(range.first(colon)).number - evaluate(range.subspan(colon + 1)).number + 1});
}

Scope& Scope::owner_of(Tokens name) {
  const std::string& word = name.front().text;
  for (Scope* scope = this; scope != nullptr; scope = scope->outer_) {
    if (scope->bindings_.contains(word) || scope->functions_.contains(word) ||
        scope->packages_.contains(word)) {
      return *scope;
    }
  }
  throw NotUnderstood(name);
}

Constant Scope::value_of(const std::string& name) {
  Binding& binding = bindings_.at(name);
  if (binding.value) {
    return *binding.value;
  }
  // Taken out meanwhile, so that a value which depends on itself has none.
  const Tokens expression = std::exchange(binding.expression, {});
  if (expression.empty()) {
    throw NotUnderstood(name + " has no known value");
  }
  return binding.value.emplace(converted(binding.where->evaluate(expression), binding.type));
}

Constant Scope::converted(const Constant& value, Tokens type) {
  if (type.empty()) {
    return value;
  }
  if (type.size() == 1 && type.front().text == "int" && value.number.fits_sint_p()) {
    return {value.number};
  }
  return lowest_bits(value.number, vector_bits(type));
}

Constant Scope::evaluate_operand(Tokens operand) {
  const std::string_view word = word_at(operand, 0);
  if (word == "!") {
    return truth(!holds(operand.subspan(1)));
  }
  if (word == "-") {
    return apply_operator(word, {}, evaluate(operand.subspan(1)));
  }
  if (word == "(" && group_length(operand) == operand.size()) {
    return evaluate(inside(operand));
  }
  if (word == "$clog2") {
    return ceiling_log2(evaluate(operand.subspan(1)));
  }
  if (!operand.empty() && operand.front().is_name()) {
    return owner_of(operand).evaluate_reference(operand, *this);
  }
  if (operand.size() != 1) {
    throw NotUnderstood(operand);
  }
  return literal(operand.front());
}

Constant Scope::evaluate_reference(Tokens reference, Scope& user) {
  const std::string name(word_at(reference, 0));
  if (word_at(reference, 1) == "::" && packages_.contains(name)) {
    return packages_.at(name)->evaluate_reference(reference.subspan(2), user);
  }
  if (reference.size() == 1 && bindings_.contains(name)) {
    return value_of(name);
  }
  if (reference.size() < 3 || 1 + group_length(reference.subspan(1)) != reference.size()) {
    throw NotUnderstood(reference);
  }
  const Tokens bracketed = inside(reference.subspan(1));
  if (word_at(reference, 1) == "(" && functions_.contains(name)) {
    return call(functions_.at(name), bracketed, user);
  }
  const std::vector<Tokens> part = split(bracketed, "+:");
  if (part.size() != 2 || !bindings_.contains(name)) {
    throw NotUnderstood(reference);
  }
  return lowest_bits(value_of(name).number >> small_number(user.evaluate(part[0])),
                     small_number(user.evaluate(part[1])));
}

Constant Scope::call(Tokens function, Tokens arguments, Scope& caller) {
  const auto [result, rest] = function_parts(function);
  const std::vector<Declaration> inputs = declarations(inside(rest));
  const std::vector<Tokens> values = split(arguments, ",");
  Scope frame(this);
  frame.call_depth_ = caller.call_depth_ + 1;
  if (inputs.size() != values.size() || frame.call_depth_ > kMostCallDepth) {
    throw NotUnderstood(function);
  }
  frame.bind(result, {}, frame);
  for (std::size_t index = 0; index < inputs.size(); ++index) {
    frame.bind(inputs[index], values[index], caller);
  }
  for (const Tokens statement : statements(rest.subspan(group_length(rest)))) {
    frame.execute(statement);
  }
  return frame.value_of(result.name);
}

void Scope::execute(Tokens statement) {
  const std::string& word = statement.front().text;
  if (word == "begin") {
    for (const Tokens inner : statements(block_contents(statement))) {
      execute(inner);
    }
  } else if (word == "if") {
    for (const Branch& branch : branches(statement)) {
      if (branch.condition.empty() || holds(branch.condition)) {
        execute(branch.body);
        break;
      }
    }
  } else if (word == "case") {
    execute_case(statement);
  } else if (word == "for" || word == "while") {
    execute_loop(statement);
  } else {
    execute_simple(statement.first(statement.size() - 1));
  }
}

void Scope::execute_case(Tokens statement) {
  Tokens rest = inside(statement);
  const mpz_class chosen = evaluate(inside(rest)).number;
  rest = rest.subspan(group_length(rest));
  Tokens otherwise;
  while (!rest.empty()) {
    const Tokens labels = rest.first(matching_colon(rest));
    rest = rest.subspan(labels.size() + 1);
    const Tokens body = take_statement(rest);
    if (word_at(labels, 0) == "default") {
      otherwise = body;
    } else if (std::ranges::any_of(split(labels, ","), [&](Tokens label) {
                 return evaluate(label).number == chosen;
               })) {
      execute(body);
      return;
    }
  }
  if (!otherwise.empty()) {
    execute(otherwise);
  }
}

void Scope::execute_loop(Tokens statement) {
  const Tokens rest = statement.subspan(1);
  std::vector<Tokens> head = split(inside(rest), ";");
  if (head.size() == 1) {
    head = {{}, head.front(), {}};
  }
  if (head.size() != 3) {
    throw NotUnderstood(statement);
  }
  // The loop's own counter hides any variable of that name.
  const std::string counter(word_at(head[0], 0) == "int" ? word_at(head[0], 1) : "");
  auto hidden = bindings_.extract(counter);
  execute_simple(head[0]);
  for (unsigned turn = 0; holds(head[1]); ++turn) {
    if (turn == kMostLoopTurns) {
      throw NotUnderstood(statement);
    }
    execute(rest.subspan(group_length(rest)));
    execute_simple(head[2]);
  }
  bindings_.erase(counter);
  bindings_.insert(std::move(hidden));
}

void Scope::execute_simple(Tokens statement) {
  if (statement.empty()) {
    return;
  }
  const std::string& word = statement.front().text;
  if (word == "int" || word == "logic") {
    for (const Declaration& variable : declarations(statement)) {
      bind(variable, variable.value, *this);
      if (!variable.value.empty()) {
        value_of(variable.name);
      }
    }
    return;
  }
  const std::string_view symbol = word_at(statement, 1);
  if (!bindings_.contains(word) || (symbol != "=" && symbol != "+=" && symbol != "++")) {
    throw NotUnderstood(statement);
  }
  const Constant given = symbol == "++" ? Constant{1} : evaluate(statement.subspan(2));
  Binding& variable = bindings_.at(word);
  variable.value =
      converted(symbol == "=" ? given : apply_operator("+", value_of(word), given), variable.type);
}

}  // namespace dicecache::verilog
