#include "sim/export/elaboration.hpp"

#include <algorithm>

#include "hw/base/error.hpp"

namespace dicecache::verilog {
namespace {

constexpr unsigned kMostNesting = 200;

/// Gives the module's parameters their values, which use the names of `outside`, or their defaults.
void bind_parameters(const Definition& module, const std::map<std::string, Tokens>& values,
                     Scope& outside, Scope& instance) {
  for (const Declaration& parameter : module.parameters) {
    instance.bind(parameter, parameter.value, instance);
  }
  for (const auto& [name, value] : values) {
    const auto parameter = std::ranges::find(module.parameters, name, &Declaration::name);
    if (parameter == module.parameters.end()) {
      throw NotUnderstood(module.name + " has no parameter " + name);
    }
    instance.bind(*parameter, value, outside);
  }
}

std::optional<bool> decision(const Branch& branch, Scope& scope) {
  try {
    return branch.condition.empty() || scope.holds(branch.condition);
  } catch (const NotUnderstood&) {
    return std::nullopt;
  }
}

}  // namespace

Elaboration::Elaboration(const std::vector<Definition>& definitions, const Definition& top,
                         const std::map<std::string, Tokens>& values) {
  for (const Definition& definition : definitions) {
    if (definition.is_package()) {
      packages_.add_package(definition.name).declare(definition.body);
    } else {
      modules_[definition.name] = &definition;
    }
  }
  Scope instance(&packages_);
  bind_parameters(top, values, instance, instance);
  visit_block(top.body, {.scope = &instance});
  for (const Declaration& port : declarations(top.ports)) {
    if (port.kind == nullptr) {
      throw NotUnderstood(top.ports);
    }
    ports_.push_back({port.name, port.kind->text, instance.vector_bits(port.type)});
  }
}

void Elaboration::visit_block(Tokens body, Place place) {
  if (++place.depth > kMostNesting) {
    throw NotUnderstood("its modules nest without end");
  }
  Scope block(place.scope);
  block.declare(body);
  place.scope = &block;
  for (const Tokens statement : statements(body)) {
    const std::string& word = statement.front().text;
    if (word == "if") {
      visit_choice(statement, place);
    } else if (word == "for") {
      // One visit stands for every turn, so the counter has no value.
      const Tokens rest = statement.subspan(1);
      visit_block(block_contents(rest.subspan(group_length(rest))), {&block, false, place.depth});
    } else if (word == "$error" && place.is_certain) {
      throw InputError("the RTL refuses this design: " + std::string(word_at(statement, 2)));
    } else if (modules_.contains(word)) {
      visit_instance(*modules_.at(word), statement, place);
    } else if (word == "begin" || word == "case") {
      // An instance in there would go unseen, and lose the branches that only it takes.
      throw NotUnderstood(statement);
    }
  }
}

void Elaboration::visit_choice(Tokens statement, Place place) {
  const std::vector<Branch> arms = branches(statement);
  choices_[statement.data()] = arms;
  for (const Branch& branch : arms) {
    const std::optional<bool> holds = decision(branch, *place.scope);
    place.is_certain = place.is_certain && holds.has_value();
    if (holds.value_or(true)) {
      taken_.insert(branch.whole.data());
      visit_block(block_contents(branch.body), place);
    }
    if (holds.value_or(false)) {
      return;
    }
  }
}

void Elaboration::visit_instance(const Definition& module, Tokens statement, Place place) {
  std::map<std::string, Tokens> values;
  if (word_at(statement, 1) == "#") {
    for (const Tokens setting : split(inside(statement.subspan(2)), ",")) {
      if (word_at(setting, 0) != "." || word_at(setting, 2) != "(") {
        throw NotUnderstood(statement);
      }
      values[setting[1].text] = inside(setting.subspan(2));
    }
  }
  Scope instance(&packages_);
  bind_parameters(module, values, *place.scope, instance);
  place.scope = &instance;
  visit_block(module.body, place);
}

}  // namespace dicecache::verilog
