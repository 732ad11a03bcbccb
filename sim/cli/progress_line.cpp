#include "sim/cli/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <string>

#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";
constexpr std::chrono::milliseconds kRedrawPeriod{200};

}  // namespace

ProgressLine::ProgressLine() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressLine::update(std::uint64_t references, std::optional<double> fraction_done) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (!on_terminal_ || now < next_draw_) {
    return;
  }
  next_draw_ = now + kRedrawPeriod;
  std::string line = kEraseLine + counted(references, "reference");
  if (fraction_done && *fraction_done > 0) {
    const double seconds = std::chrono::duration<double>(now - start_).count();
    line += fmt::format(", {:.0f}%, about {:.0f} s left", 100 * *fraction_done,
                        seconds * (1 - *fraction_done) / *fraction_done);
  }
  std::cerr << line;
  visible_ = true;
}

void ProgressLine::erase() {
  const std::scoped_lock lock(mutex_);
  if (visible_) {
    std::cerr << kEraseLine;
    visible_ = false;
  }
}

}  // namespace dicecache
