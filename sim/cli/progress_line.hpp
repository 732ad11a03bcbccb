#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <optional>

namespace dicecache {

/// One line on standard error, if that is a terminal and the work lasts. It leaves no trace.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void update(std::uint64_t references, std::optional<double> fraction_done);
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  // The source may erase the line from another thread than the engine draws it on.
  std::mutex mutex_;
  bool on_terminal_;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_draw_ = start_ + std::chrono::seconds(1);
};

}  // namespace dicecache
