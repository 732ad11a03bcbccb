#include "sim/export/module_edits.hpp"

#include <algorithm>
#include <set>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache::verilog {
namespace {

constexpr std::string_view kCutMark = "// export: cut the branches not taken";

/// The conditions stay, so a design that takes such a branch after all cannot go unnoticed. Yosys
/// would reach it with a module's default parameters, which it elaborates even if nothing has them.
constexpr const char* kCutBranch =
    "`ifndef YOSYS $error(\"export cut this branch; to keep it, delete the RTL's mark\"); `endif";

bool is_directive(const Token& token) { return token.text.starts_with('`'); }

/// The first token's spaces and comments stay.
void replace(Tokens tokens, const std::string& text) {
  std::ranges::fill(tokens.subspan(1), Token{});
  tokens.front().text = text;
}

/// Takes in `TYPE NAME = VALUE` unless NAME is known, and returns NAME.
std::string learn(Tokens declaration, Constants& known) {
  static const std::set<std::string> unsized = {"int", "unsigned", "parameter", "localparam"};
  const Tokens head = take_until(declaration, "=");
  if (head.size() < 2) {
    return "";
  }
  const std::string value = evaluate(declaration, known);
  const bool fits = as_number(value) <= 1 || unsized.contains(head.last(2).front().text);
  known.emplace(head.back().text, fits ? value : "");
  return head.back().text;
}

/// `DIRECTION [logic] [[HIGH:0]] NAME`
Port read_port(Tokens rest, const Constants& known) {
  Port port{.name = rest.empty() ? "" : rest.back().text, .direction = take(rest)};
  while (take_if(rest, "logic") || take_if(rest, "wire") || take_if(rest, "reg")) {
  }
  if (take_if(rest, "[")) {
    const auto high = as_number(evaluate(take_until(rest, ":"), known));
    port.bits = high && take_if(rest, "0") && take_if(rest, "]") ? *high + 1 : 0;
  }
  if (!std::set<std::string>{"input", "output", "inout"}.contains(port.direction) ||
      port.bits == 0 || rest.size() != 1) {
    throw NotUnderstood("the direction or width of the port " + quote(port.name) + " is not plain");
  }
  return port;
}

/// Follows an `if` through its `else`s, for as long as each has a labelled block.
bool cut_chain(Tokens rest, const Constants& known, bool is_marked) {
  bool has_cut = false;
  bool is_in_doubt = false;
  bool is_settled = false;
  do {
    const bool has_condition = take_if(rest, "if") && take_if(rest, "(");
    const auto holds = as_number(has_condition ? evaluate(take_until(rest, ")"), known) : "1");
    if (!take_if(rest, "begin") || !take_if(rest, ":")) {
      break;
    }
    const std::string label = take(rest);
    Tokens body = take_until(rest, "end");
    if (is_settled || holds == 0) {
      if (is_marked && !body.empty() && !rest.empty()) {
        replace(body, kCutBranch);
        body.front().before = "\n    ";
        has_cut = true;
      }
    } else if (!holds) {
      is_in_doubt = true;
    } else if (!is_in_doubt && label.starts_with("g_bad") && take_if(body, "$error") &&
               take_if(body, "(")) {
      throw InputError("the RTL refuses this design: " + take(body));
    } else {
      is_settled = true;
    }
  } while (take_if(rest, "else"));
  return has_cut;
}

}  // namespace

std::vector<Port> fix_parameters(Tokens module, Constants& values, const Constants& derived) {
  Tokens head = take_until(module, ";");
  if (std::ranges::any_of(head, is_directive)) {
    throw NotUnderstood("a macro or `ifdef is among the top module's parameters and ports");
  }
  Constants unset = values;
  values.insert(derived.begin(), derived.end());
  take_until(head, "#");
  for (Tokens list = take_if(head, "(") ? take_until(head, ")") : Tokens(); !list.empty();) {
    Tokens parameter = take_until(list, ",");
    if (!parameter.empty() && parameter.front().text == "parameter") {
      parameter.front().text = "localparam";
    }
    if (const auto given = unset.extract(learn(parameter, values))) {
      take_until(parameter, "=");
      if (parameter.empty()) {
        throw NotUnderstood("the parameter " + given.key() + " has no default");
      }
      replace(parameter, given.mapped());
    }
  }
  if (!unset.empty()) {
    throw NotUnderstood("the top module has no parameter " + unset.begin()->first);
  }
  std::vector<Port> ports;
  for (Tokens list = take_if(head, "(") ? take_until(head, ")") : Tokens(); !list.empty();) {
    ports.push_back(read_port(take_until(list, ","), values));
  }
  return ports;
}

bool cut_branches(Tokens module, Constants known, bool is_top) {
  bool has_cut = false;
  // After a macro or an `ifdef, there is no telling where a block ends or what a name means.
  for (Tokens rest(module.begin(), std::ranges::find_if(module, is_directive)); !rest.empty();) {
    const bool is_marked = rest.front().before.find(kCutMark) != std::string::npos;
    if (rest.front().text == "if" && (is_marked || is_top)) {
      has_cut = cut_chain(rest, known, is_marked) || has_cut;
    }
    if (rest.front().text == "localparam") {
      learn(take_until(rest, ";"), known);
    } else if (const std::string word = take(rest); word == "(" || word == "begin") {
      take_until(rest, word == "(" ? ")" : "end");
    } else if (word == "else") {
      take_if(rest, "if");
    }
  }
  return has_cut;
}

bool marks_suit_every_instance(Tokens module) {
  return std::ranges::all_of(module, [](const Token& token) {
    const std::size_t mark = token.before.find(kCutMark);
    return mark == std::string::npos ||
           token.before.substr(mark + kCutMark.size()).starts_with(", in every instance");
  });
}

}  // namespace dicecache::verilog
