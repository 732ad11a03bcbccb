#include "sim/export/exported_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <sstream>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "licence.hpp"
#include "sim/export/module_name.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

using verilog::Branch;
using verilog::Definition;
using verilog::Token;
using verilog::Tokens;

/// A copy of the RTL's tokens in which some are replaced or left out.
class Edits {
 public:
  /// The first token's spaces and comments stay.
  void replace(Tokens tokens, const std::string& text) {
    remove(tokens);
    changed_[tokens.data()] = {tokens.front().before, text};
  }

  void remove(Tokens tokens) {
    for (const Token& token : tokens) {
      changed_[&token] = {};
    }
  }

  void put(const Token& place, Token token) { changed_[&place] = std::move(token); }

  std::vector<Token> applied_to(Tokens tokens) const {
    std::vector<Token> result;
    for (const Token& token : tokens) {
      const auto change = changed_.find(&token);
      if (const Token& now = change == changed_.end() ? token : change->second; !now.text.empty()) {
        result.push_back(now);
      }
    }
    return result;
  }

 private:
  std::map<const Token*, Token> changed_;
};

/// If the first arm goes, the first that stays starts the statement in place of its `else`.
void cut_untaken(const std::vector<Branch>& arms, const verilog::Elaboration& design,
                 Edits& edits) {
  bool starts = !design.is_taken(arms.front());
  for (const Branch& arm : arms) {
    if (!design.is_taken(arm)) {
      edits.remove(arm.whole);
    } else if (std::exchange(starts, false)) {
      const std::string& gap = arms.front().whole.front().before;
      const std::size_t line = gap.rfind('\n');
      edits.remove(arm.whole.first(arm.condition.empty() ? 1 : 2));
      edits.put(arm.whole.front(), {line == std::string::npos ? " " : "\n" + gap.substr(line),
                                    arm.condition.empty() ? "if (1)" : "if"});
    }
  }
}

/// Other values could need what was cut, so no instance may set them.
void fix_parameters(const Definition& top, const std::vector<RtlParameter>& values, Edits& edits) {
  for (const verilog::Declaration& parameter : top.parameters) {
    if (parameter.kind == nullptr || parameter.value.empty()) {
      throw verilog::NotUnderstood(top.whole);
    }
    edits.replace({parameter.kind, 1}, "localparam");
    if (const auto given = std::ranges::find(values, parameter.name, &RtlParameter::name);
        given != values.end()) {
      edits.replace(parameter.value, given->value);
    }
  }
}

/// By name: what is left of `top` and of all that it mentions, directly or not.
std::map<std::string, std::vector<Token>> reached_from(const Definition& top,
                                                       const std::vector<Definition>& definitions,
                                                       const Edits& edits) {
  std::map<std::string, std::vector<Token>> reached;
  for (std::vector<const Definition*> waiting = {&top}; !waiting.empty();) {
    const Definition& next = *waiting.back();
    waiting.pop_back();
    if (reached.contains(next.name)) {
      continue;
    }
    for (const Token& token : reached[next.name] = edits.applied_to(next.whole)) {
      if (token.text.starts_with("`include")) {
        throw verilog::NotUnderstood({&token, 1});
      }
      if (const auto used = std::ranges::find(definitions, token.text, &Definition::name);
          used != definitions.end()) {
        waiting.push_back(&*used);
      }
    }
  }
  return reached;
}

/// Verilator takes a signal with the name of the top module for a clash.
void check_name_is_free(const ExportRequest& request, Tokens top) {
  if (request.name != request.top && std::ranges::count(top, request.name, &Token::text) != 0) {
    throw InputError(fmt::format("the design uses the name {} itself; choose another with --name",
                                 quote(request.name)));
  }
}

std::string file_head(const ExportRequest& request) {
  std::string text = fmt::format(
      "// This file holds the module {} and all that it needs. Its parameters are fixed.\n"
      "// To change them, export it again. It was made by {}, with this command:\n"
      "//   {}\n//\n",
      request.name, request.program, printable(request.command));
  std::istringstream licence(kLicence);
  for (std::string line; std::getline(licence, line);) {
    text += line.empty() ? "//\n" : "// " + line + "\n";
  }
  return text;
}

/// Verilator's lint wants a file for each module, and a use for parameters that only the branches
/// which were cut had read. lint_save and lint_restore would corrupt the heap of Verilator 5.032.
std::string with_waivers(const std::string& text, bool was_cut) {
  const auto turn = [was_cut](std::string_view state) {
    return fmt::format("// verilator lint_{} DECLFILENAME\n", state) +
           (was_cut ? fmt::format("// verilator lint_{} UNUSEDPARAM\n", state) : "");
  };
  return fmt::format("\n{}{}\n{}", turn("off"), trim(text), turn("on"));
}

ExportedDesign extract(const ExportRequest& request, const std::vector<Definition>& definitions) {
  const auto top = std::ranges::find(definitions, request.top, &Definition::name);
  if (top == definitions.end()) {
    throw verilog::NotUnderstood("it has no module " + request.top);
  }
  std::deque<std::vector<Token>> value_tokens;
  std::map<std::string, Tokens> values;
  for (const RtlParameter& parameter : request.parameters) {
    values[parameter.name] = value_tokens.emplace_back(verilog::tokenize(parameter.value));
  }
  const verilog::Elaboration design(definitions, *top, values);

  Edits edits;
  for (const auto& [start, arms] : design.choices()) {
    cut_untaken(arms, design, edits);
  }
  fix_parameters(*top, request.parameters, edits);
  const auto reached = reached_from(*top, definitions, edits);
  check_name_is_free(request, reached.at(request.top));

  const auto renamed = [&](const std::string& word) {
    if (word == request.top) {
      return request.name;
    }
    return reached.contains(word) ? request.name + "_" + word : word;
  };
  ExportedDesign exported{.text = file_head(request), .modules = {}, .ports = design.ports()};
  for (const Definition& definition : definitions) {
    if (const auto kept = reached.find(definition.name); kept != reached.end()) {
      std::string text;
      for (const Token& token : kept->second) {
        text += token.before + renamed(token.text);
      }
      exported.text += with_waivers(text, kept->second.size() < definition.whole.size());
      exported.modules.push_back(renamed(definition.name));
    }
  }
  return exported;
}

}  // namespace

ExportedDesign export_design(const ExportRequest& request) {
  check_module_name(request.name);
  std::filesystem::path place;
  try {
    std::deque<std::vector<Token>> files;
    std::vector<Definition> definitions;
    for (const std::filesystem::path& source : rtl_sources()) {
      place = source;
      for (const Tokens statement :
           verilog::statements(files.emplace_back(verilog::tokenize(file_contents(source))))) {
        definitions.emplace_back(statement);
      }
    }
    place = rtl_folder();
    return extract(request, definitions);
  } catch (const verilog::NotUnderstood& fault) {
    throw EnvironmentError(
        fmt::format("cannot export the RTL in {}: {}", printable(place.string()), fault.what()));
  }
}

}  // namespace dicecache
