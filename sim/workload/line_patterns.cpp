#include "sim/workload/line_patterns.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>
#include <optional>

#include "hw/base/text.hpp"
#include "sim/workload/workload_dice.hpp"
#include "sim/workload/zipf.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kAnyLineCount = std::numeric_limits<std::uint64_t>::max();

WorkloadDice line_dice(const PatternSetting& setting) {
  return {setting.seed, WorkloadDice::Stream::kLines};
}

LinePattern uniform_over(std::uint64_t lines, const PatternSetting& setting) {
  return {lines, [lines, dice = line_dice(setting)]() mutable { return dice.below(lines); }};
}

LinePattern cycle_pattern(const Spec& spec, const PatternSetting& /*setting*/) {
  const std::uint64_t lines = spec.integer("lines", 1, kAnyLineCount);
  return {lines, [lines, step = std::uint64_t{0}]() mutable { return step++ % lines; }};
}

LinePattern uniform_pattern(const Spec& spec, const PatternSetting& setting) {
  return uniform_over(spec.integer("lines", 1, kAnyLineCount), setting);
}

LinePattern zipf_pattern(const Spec& spec, const PatternSetting& setting) {
  constexpr double kSteepest = 20;
  const std::uint64_t lines = spec.integer("lines", 1, Zipf::kMaxRanks);
  const Zipf zipf(lines, real_option(spec, "alpha", kSteepest, 1));
  return {lines, [zipf, dice = line_dice(setting)]() mutable { return zipf.draw(dice) - 1; }};
}

LinePattern uniform_adversary(const Spec& /*spec*/, const PatternSetting& setting) {
  return uniform_over(setting.ways + 1, setting);
}

/// Theorem 4: a1 a2..am (b1 a2..am)^2 (b2 a2..am)^3 ..., where a1..am are lines 0 to m - 1 and bi
/// is line m - 1 + i.
LinePattern raghavan_snir(const Spec& spec, const PatternSetting& setting) {
  const std::uint64_t m = spec.integer("m", 1, setting.ways, setting.ways);
  // s segments hold s(s + 1)/2 passes over m lines.
  const double passes = std::ceil(static_cast<double>(setting.length) / static_cast<double>(m));
  const auto segments =
      static_cast<std::uint64_t>(std::ceil((std::sqrt((8 * passes) + 1) - 1) / 2));
  return {m - 1 + segments, [m, segment = std::uint64_t{0}, step = std::uint64_t{0}]() mutable {
            if (step == (segment + 1) * m) {
              ++segment;
              step = 0;
            }
            const std::uint64_t place = step++ % m;
            return place == 0 && segment != 0 ? m - 1 + segment : place;
          }};
}

/// Theorem 1's cycle, on a ring of k + 2 lines in the roles x0, x2..xk, x1, y. A round requests
/// x0, x2..xk, and then each line moves one role on.
///
/// The cycle starts where the optimum is sure to hold x1..xk while Mark has marked only x1, which
/// filling a cold cache does not give. The prefix x2..xk, y, x1 opens a phase of Mark at x1, and
/// the first round then ends in that state.
LinePattern chrobak_noga(const Spec& /*spec*/, const PatternSetting& setting) {
  const std::uint64_t k = setting.ways;
  const std::uint64_t ring = k + 2;
  return {ring, [k, ring, steps = std::uint64_t{0}]() mutable {
            const std::uint64_t step = steps++;
            if (step + 1 < k) {
              return step + 1;
            }
            if (step <= k) {
              return step == k ? k : k + 1;
            }
            const std::uint64_t round = (step - k - 1) / k;
            const std::uint64_t role = (step - k - 1) % k;
            return (role + ring - (round % ring)) % ring;
          }};
}

}  // namespace

std::span<const WorkloadKind> workload_kinds() {
  static const std::vector<WorkloadKind> kinds{
      {"cycle",
       "cycle:lines=N",
       "N consecutive lines in order, again and again",
       {"lines", "writes", "seed"},
       false,
       cycle_pattern},
      {"uniform",
       "uniform:lines=N",
       "Uniformly random among N consecutive lines",
       {"lines", "writes", "seed"},
       false,
       uniform_pattern},
      {"zipf",
       "zipf:lines=N,alpha=A",
       "The r-th of N consecutive lines with weight 1/r^A",
       {"lines", "alpha", "writes", "seed"},
       false,
       zipf_pattern},
      {"raghavan-snir",
       "raghavan-snir[:m=M]",
       "In one set; drives Random to k times the optimum",
       {"m"},
       true,
       raghavan_snir},
      {"uniform-adversary",
       "uniform-adversary",
       "Uniform over k+1 lines of one set; no policy beats H_k",
       {"seed"},
       true,
       uniform_adversary},
      {"chrobak-noga",
       "chrobak-noga",
       "In one set; drives Mark to 2 H_k - 1 times the optimum",
       {},
       true,
       chrobak_noga},
      {"traffic",
       "traffic[:seed=S]",
       "Reads and writes of odd sizes, write-backs and invalidations, for cosim",
       {"seed"},
       false,
       nullptr},
  };
  return kinds;
}

double real_option(const Spec& spec, std::string_view key, double most, double fallback) {
  const std::optional<std::string> text = spec.value(key);
  if (!text) {
    return fallback;
  }
  double number = 0;
  const char* end = text->data() + text->size();
  const auto [stop, status] = std::from_chars(text->data(), end, number);
  if (status != std::errc{} || stop != end || std::isnan(number) || number < 0 || number > most) {
    spec.reject(fmt::format("{} is {}; it must be a number from 0 to {}, such as 0.8", key,
                            quote(*text), most));
  }
  return number;
}

}  // namespace dicecache
