#include "sim/cli/progress/long_run_watch.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr double kSecondsToMeasure = 2;
constexpr double kLongSeconds = 20;
constexpr double kSecondsWithoutForecast = 10;

std::string fast_engine_advice(const RunRequest& request) {
  // The fast engine has no disturbances, so its counts would be those of another run.
  if (request.disturbances.any()) {
    return "";
  }
  // cosim ignores --engine.
  const bool is_cosim = request.engine == Engine::kLockstep;
  return fmt::format("; {}--engine fast{} gives the same counts, without cycles{}{}",
                     is_cosim ? "`run " : "", is_cosim ? "`" : "",
                     request.wave_file.empty() ? "" : " or --wave",
                     uses_rtl(request.engine) ? ", and runs no RTL" : "");
}

}  // namespace

LongRunWatch::LongRunWatch(const RunRequest& request, ProgressLine& line)
    : line_(&line),
      is_watching_(request.engine != Engine::kFast &&
                   !std::ranges::all_of(request.policies, is_opt)),
      engine_(request.engine),
      advice_(fast_engine_advice(request)) {}

void LongRunWatch::update(std::optional<double> fraction_done) {
  if (!is_watching_) {
    return;
  }
  const Instant now = line_->now();
  const Instant start = start_.value_or(now);
  start_ = start;
  pace_.observe(now, fraction_done);
  if (const auto length = forecast(std::chrono::duration<double>(now - start).count())) {
    is_watching_ = false;
    line_->remark(fmt::format("the {} engine {}{}", engine_name(engine_), *length, advice_));
  }
}

std::optional<std::string> LongRunWatch::forecast(double seconds_so_far) const {
  const std::optional<double> left = pace_.seconds_left();
  if (left && pace_.seconds_measured() >= kSecondsToMeasure) {
    if (*left < kLongSeconds) {
      return std::nullopt;
    }
    return fmt::format("will take about {} more", duration_text(*left));
  }
  if (seconds_so_far < kSecondsWithoutForecast) {
    return std::nullopt;
  }
  return fmt::format("has run for {}, and cannot tell how much input is left",
                     duration_text(seconds_so_far));
}

}  // namespace dicecache
