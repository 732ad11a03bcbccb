#pragma once

#include <gmpxx.h>

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "sim/export/declarations.hpp"

// Works out the constants of the RTL: parameters, and the functions that they call. What is beyond
// it, an overflow included, throws NotUnderstood.
namespace dicecache::verilog {

struct Constant {
  mpz_class number;
  /// Of an unsigned vector; 0 for an int.
  unsigned long bits = 0;
};

/// The names of one package, instance, block or call.
class Scope {
 public:
  /// It sees the names of `outer`, which must outlive it. So must all tokens that it is given.
  explicit Scope(Scope* outer = nullptr) : outer_(outer) {}

  /// A value is worked out when it is first needed, with the names of `where`.
  void bind(const Declaration& declaration, Tokens value, Scope& where);

  /// Takes in the parameters and functions among the statements.
  void declare(Tokens body);

  /// An inner scope, whose names are then known as `name::NAME`.
  Scope& add_package(const std::string& name);

  Constant evaluate(Tokens expression);
  bool holds(Tokens condition) { return evaluate(condition).number != 0; }

  /// Of `logic` or `logic [HIGH:LOW]`.
  unsigned long vector_bits(Tokens type);

 private:
  struct Binding {
    Tokens type;
    Tokens expression;
    Scope* where = nullptr;
    std::optional<Constant> value;
  };

  Scope& owner_of(Tokens name);
  Constant value_of(const std::string& name);
  Constant converted(const Constant& value, Tokens type);
  Constant evaluate_operand(Tokens operand);
  Constant evaluate_reference(Tokens reference, Scope& user);
  Constant call(Tokens function, Tokens arguments, Scope& caller);
  void execute(Tokens statement);
  void execute_case(Tokens statement);
  void execute_loop(Tokens statement);
  void execute_simple(Tokens statement);

  Scope* outer_;
  std::map<std::string, Binding> bindings_;
  std::map<std::string, Tokens> functions_;
  std::map<std::string, std::unique_ptr<Scope>> packages_;
  /// How many calls are under way around this one.
  unsigned call_depth_ = 0;
};

}  // namespace dicecache::verilog
