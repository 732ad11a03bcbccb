#include "sim/cli/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <iostream>

#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr const char* kEraseLine = "\r\x1b[K";
constexpr std::chrono::seconds kFirstDraw{1};
constexpr std::chrono::milliseconds kRedrawPeriod{200};
constexpr std::chrono::seconds kFirstLog{5};
constexpr std::chrono::milliseconds kLogPeriod{30'000};

std::string duration_text(double seconds) {
  constexpr double kMostOfAUnit = 100;
  if (seconds < kMostOfAUnit) {
    return fmt::format("{:.0f} s", seconds);
  }
  return seconds / 60 < kMostOfAUnit ? fmt::format("{:.0f} min", seconds / 60)
                                     : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

void print_remark(const std::string& remark) { std::cerr << "dicecache: " + remark + "\n"; }

ProgressLine::ProgressLine(Reach reach)
    : on_terminal_(isatty(STDERR_FILENO) != 0),
      next_draw_(on_terminal_ || reach == kAlsoInLogs
                     ? start_ + (on_terminal_ ? kFirstDraw : kFirstLog)
                     : Clock::time_point::max()) {}

void ProgressLine::update(const std::function<std::string()>& what_is_done,
                          std::optional<double> fraction_done) {
  const std::scoped_lock lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now < next_draw_) {
    return;
  }
  std::string line = what_is_done();
  if (fraction_done && *fraction_done > 0) {
    const double seconds = std::chrono::duration<double>(now - start_).count();
    line += fmt::format(", {:.0f}%, about {} left", 100 * *fraction_done,
                        duration_text(seconds * (1 - *fraction_done) / *fraction_done));
  }
  draw(line);
}

void ProgressLine::update(std::uint64_t references, std::optional<double> fraction_done) {
  update([references] { return counted(references, "reference"); }, fraction_done);
}

void ProgressLine::announce(const std::string& step) {
  const std::scoped_lock lock(mutex_);
  if (on_terminal_ || Clock::now() >= next_draw_) {
    draw(step);
  }
}

void ProgressLine::draw(const std::string& text) {
  next_draw_ = Clock::now() + (on_terminal_ ? kRedrawPeriod : kLogPeriod);
  if (on_terminal_) {
    std::cerr << kEraseLine + text;
    visible_ = true;
  } else {
    print_remark(text);
  }
}

void ProgressLine::remark(const std::string& text) {
  erase();
  print_remark(text);
}

void ProgressLine::erase() {
  const std::scoped_lock lock(mutex_);
  if (visible_) {
    std::cerr << kEraseLine;
    visible_ = false;
  }
}

}  // namespace dicecache
