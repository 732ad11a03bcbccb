#pragma once

#include <chrono>
#include <optional>

#include "sim/cli/progress/console.hpp"

namespace dicecache {

/// Foretells how long work will take. It goes by the advance since the first news, so what came
/// before, such as compiling the RTL, does not count.
class Pace {
 public:
  void observe(Instant now, std::optional<double> fraction_done) {
    if (!fraction_done) {
      return;
    }
    const Instant start = start_.value_or(now);
    start_ = start;
    if (now - start < kFillingBuffers) {
      first_ = latest_ = {now, *fraction_done};
    } else if (*fraction_done > latest_.fraction) {
      // A file's fraction moves a block at a time, and is right only at the moment when it does.
      latest_ = {now, *fraction_done};
    }
  }

  /// The stretch that the forecast rests on.
  double seconds_measured() const {
    return std::chrono::duration<double>(latest_.time - first_.time).count();
  }

  /// Nothing until the fraction has advanced.
  std::optional<double> seconds_left() const {
    if (latest_.fraction <= first_.fraction) {
      return std::nullopt;
    }
    return seconds_measured() * (1 - latest_.fraction) / (latest_.fraction - first_.fraction);
  }

 private:
  /// The first batches only queue up before the engines, which says nothing of their speed.
  static constexpr std::chrono::milliseconds kFillingBuffers{200};

  struct Sample {
    Instant time{};
    double fraction = 0;
  };

  std::optional<Instant> start_;
  Sample first_;
  Sample latest_;
};

}  // namespace dicecache
