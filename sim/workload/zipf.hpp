#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "sim/workload/workload_dice.hpp"

namespace dicecache {

/// Draws rank r of 1 to `ranks` with probability proportional to r^-alpha, with no table, by
/// Hörmann and Derflinger's rejection-inversion: pick a point of the area under x^-alpha, and keep
/// it if it lies in the last r^-alpha of the strip from r - 1/2 to r + 1/2.
class Zipf {
 public:
  /// Beyond this, a double no longer resolves the strips well.
  static constexpr std::uint64_t kMaxRanks = std::uint64_t{1} << 40U;

  Zipf(std::uint64_t ranks, double alpha)
      : ranks_(static_cast<double>(ranks)),
        alpha_(alpha),
        first_area_(area_to(1.5) - 1),
        last_area_(area_to(ranks_ + 0.5)),
        sure_distance_(2 - end_of_area(area_to(2.5) - weight(2))) {}

  std::uint64_t draw(WorkloadDice& dice) const {
    while (true) {
      const double area = first_area_ + (dice.fraction() * (last_area_ - first_area_));
      const double point = end_of_area(area);
      const double rank = std::clamp(std::round(point), 1.0, ranks_);
      if (rank - point <= sure_distance_ || area >= area_to(rank + 0.5) - weight(rank)) {
        return static_cast<std::uint64_t>(rank);
      }
    }
  }

 private:
  double weight(double rank) const { return std::pow(rank, -alpha_); }

  /// The integral of x^-alpha from 1 to `end`, in a form that stays accurate near alpha = 1.
  double area_to(double end) const {
    const double power = 1 - alpha_;
    return power == 0 ? std::log(end) : std::expm1(power * std::log(end)) / power;
  }

  double end_of_area(double area) const {
    const double power = 1 - alpha_;
    return std::exp(power == 0 ? area : std::log1p(std::max(power * area, -1.0)) / power);
  }

  double ranks_;
  double alpha_;
  double first_area_;
  double last_area_;
  /// A point at most this far below its rank is always kept.
  double sure_distance_;
};

}  // namespace dicecache
