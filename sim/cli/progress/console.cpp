#include "sim/cli/progress/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <iostream>

namespace dicecache {
namespace {

TerminalSize size_of_standard_error() {
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0) {
    return {};
  }
  return {.rows = size.ws_row, .columns = size.ws_col};
}

}  // namespace

Console Console::standard_error() {
  return {.write = [](const std::string& text) { std::cerr << text; },
          .is_terminal = isatty(STDERR_FILENO) != 0,
          .size = size_of_standard_error,
          .now = std::chrono::steady_clock::now};
}

}  // namespace dicecache
