#pragma once

#include <string>
#include <string_view>

#include "hw/base/error.hpp"

// Tells a list or a range, which sweep takes, from a value that is simply wrong. A value is looked
// at only once it has been refused, so a file or a program's own policy may use the same signs.
namespace dicecache {

/// A refusal of several values where one belongs.
class SeveralValues : public InputError {
 public:
  SeveralValues(const std::string& message, const char* example)
      : InputError(message), example_(example) {}

  /// How sweep takes several values of that option.
  const char* example() const { return example_; }

 private:
  const char* example_;
};

/// Throws SeveralValues if sweep takes several values of the option, and InputError otherwise.
[[noreturn]] void refuse_several(std::string_view option, const std::string& message);

/// Whether the text is a list, a range or a folder of the kind that sweep takes for the option.
bool stands_for_several(std::string_view option, const std::string& text);

/// Runs `action`, which uses `text` as the option's one value.
template <class Action>
auto taking_one(std::string_view option, const std::string& text, const Action& action) {
  try {
    return action();
  } catch (const InputError& error) {
    if (stands_for_several(option, text)) {
      refuse_several(option, error.what());
    }
    throw;
  }
}

}  // namespace dicecache
