#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "sim/export/constants.hpp"

namespace dicecache::verilog {

struct Port {
  std::string name;
  /// input, output or inout
  std::string direction;
  unsigned long bits = 1;
};

/// Follows a module down through its instances, to learn which generate branches they take. Where
/// a condition is not understood, the branches from there on all count as taken.
class Elaboration {
 public:
  /// `values` are for parameters of `top`. All must outlive it. Throws NotUnderstood, and
  /// InputError with the RTL's own words if it reaches an `$error`.
  Elaboration(const std::vector<Definition>& definitions, const Definition& top,
              const std::map<std::string, Tokens>& values);

  const std::vector<Port>& ports() const { return ports_; }

  /// Each generate `if` that some instance reaches, by its first token.
  const std::map<const Token*, std::vector<Branch>>& choices() const { return choices_; }

  bool is_taken(const Branch& branch) const { return taken_.contains(branch.whole.data()); }

 private:
  /// Where in the design some statements stand.
  struct Place {
    Scope* scope;
    /// Whether the design is known to get there.
    bool is_certain = true;
    unsigned depth = 0;
  };

  void visit_block(Tokens body, Place place);
  void visit_choice(Tokens statement, Place place);
  void visit_instance(const Definition& module, Tokens statement, Place place);

  std::map<std::string, const Definition*> modules_;
  Scope packages_;
  std::vector<Port> ports_;
  std::map<const Token*, std::vector<Branch>> choices_;
  std::set<const Token*> taken_;
};

}  // namespace dicecache::verilog
