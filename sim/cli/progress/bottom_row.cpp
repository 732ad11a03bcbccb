#include "sim/cli/progress/bottom_row.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <tuple>

namespace dicecache::bottom_row {
namespace {

constexpr std::array kLeavingSignals = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

/// By the signal's number.
std::array<struct sigaction, NSIG> earlier_actions;

struct sigaction& earlier_action(int signal_number) {
  return earlier_actions[static_cast<std::size_t>(signal_number)];
}

void release_and_pass_on(int signal_number) {
  const int interrupted_error = errno;
  std::ignore = write(STDERR_FILENO, kRelease.data(), kRelease.size());
  sigaction(signal_number, &earlier_action(signal_number), nullptr);
  std::ignore = raise(signal_number);
  errno = interrupted_error;
}

struct sigaction present_action(int signal_number) {
  struct sigaction action{};
  sigaction(signal_number, nullptr, &action);
  return action;
}

}  // namespace

std::string showing(const std::string& text, unsigned rows) {
  // A step down and up again scrolls the text if the cursor is on the row that is wanted.
  constexpr std::string_view kMakeRoom = "\033D\033[A";
  return fmt::format("{}\0337\033[1;{}r\033[{};1H\033[K{}\0338", kMakeRoom, rows - 1, rows, text);
}

void release_on_signals() {
  struct sigaction releasing{};
  releasing.sa_handler = release_and_pass_on;
  releasing.sa_flags = SA_RESTART;
  for (const int signal_number : kLeavingSignals) {
    const struct sigaction present = present_action(signal_number);
    if (present.sa_handler != release_and_pass_on && present.sa_handler != SIG_IGN) {
      earlier_action(signal_number) = present;
      sigaction(signal_number, &releasing, nullptr);
    }
  }
}

void restore_signals() {
  for (const int signal_number : kLeavingSignals) {
    if (present_action(signal_number).sa_handler == release_and_pass_on) {
      sigaction(signal_number, &earlier_action(signal_number), nullptr);
    }
  }
}

}  // namespace dicecache::bottom_row
