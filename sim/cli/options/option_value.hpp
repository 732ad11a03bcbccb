#pragma once

#include <string>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {

/// A value as the user wrote it.
struct OptionValue {
  std::string text;
  /// Where it stands, to start a message with: "--ways" or "l1.yaml: line 3: ways".
  std::string origin;
  /// Whether it came from the command line rather than a config.
  bool typed = false;

  /// One of the several values that this stands for.
  OptionValue part(std::string part_text) const { return {std::move(part_text), origin, typed}; }
};

/// Runs `action`, and puts `origin` ahead of the message of any InputError.
template <class Action>
auto blaming(const std::string& origin, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (origin.empty()) {
      throw;
    }
    throw InputError(origin + ": " + error.what());
  }
}

}  // namespace dicecache
