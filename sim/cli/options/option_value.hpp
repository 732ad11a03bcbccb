#pragma once

#include <string>

#include "hw/base/error.hpp"

namespace dicecache {

/// A value as the user wrote it.
struct OptionValue {
  std::string text;
  /// Where it stands, to start a message with: "--ways" or "l1.yaml: line 3: ways".
  std::string origin;
};

/// Whether it came from the command line rather than a config.
inline bool was_typed(const OptionValue& value) {
  return value.origin.starts_with("--") && value.origin.find(':') == std::string::npos;
}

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
