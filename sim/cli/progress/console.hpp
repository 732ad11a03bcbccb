#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace dicecache {

using Instant = std::chrono::steady_clock::time_point;

/// 0 where the terminal does not tell.
struct TerminalSize {
  unsigned rows = 0;
  unsigned columns = 0;
};

/// Where progress is shown, and the clock that it goes by. Tests supply their own.
struct Console {
  std::function<void(const std::string&)> write;
  bool is_terminal = false;
  std::function<TerminalSize()> size;
  std::function<Instant()> now;

  static Console standard_error();
};

}  // namespace dicecache
