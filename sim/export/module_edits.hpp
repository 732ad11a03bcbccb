#pragma once

#include "sim/export/constants.hpp"

// The two changes that export makes inside a module: fixed parameters, and fewer branches.
namespace dicecache::verilog {

struct Port {
  std::string name;
  /// input, output or inout
  std::string direction;
  long long bits = 1;
};

/// Makes the parameters localparams with these values, since others could need what was cut. Adds
/// the defaults of the rest to `values`, and returns the ports, whose widths may also read
/// `derived`. Throws NotUnderstood.
std::vector<Port> fix_parameters(Tokens module, Constants& values, const Constants& derived = {});

/// Empties the branches of each marked `if` that `known` rules out, and returns whether there were
/// any. Throws InputError for an `$error` that is sure to be reached: under a mark, or in the top.
bool cut_branches(Tokens module, Constants known, bool is_top);

/// Whether each of its marks says that all instances take the same branch.
bool marks_suit_every_instance(Tokens module);

}  // namespace dicecache::verilog
