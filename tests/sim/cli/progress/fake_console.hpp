#pragma once

#include <chrono>
#include <string>
#include <utility>

#include "sim/cli/progress/console.hpp"

namespace dicecache::test {

/// A console whose clock moves only when it is told to.
class FakeConsole {
 public:
  Console terminal(TerminalSize size = {.rows = 24, .columns = 80}) { return make(true, size); }
  Console log() { return make(false, {}); }

  void wait(unsigned seconds) { now_ += std::chrono::seconds(seconds); }

  /// What was written since the last call.
  std::string take() { return std::exchange(written_, {}); }

 private:
  Console make(bool is_terminal, TerminalSize size) {
    return {.write = [this](const std::string& text) { written_ += text; },
            .is_terminal = is_terminal,
            .size = [size] { return size; },
            .now = [this] { return now_; }};
  }

  Instant now_{};
  std::string written_;
};

}  // namespace dicecache::test
