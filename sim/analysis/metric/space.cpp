#include <fmt/format.h>

#include <algorithm>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/analysis/metric/forecast.hpp"
#include "sim/analysis/metric/metric.hpp"

namespace dicecache::metric {
namespace {

/// Reads the distances as resistors and grounds point 0. [i][j] is the voltage at i when one unit
/// of current enters at j: the inverse of the Laplacian, which needs no pivoting.
Matrix grounded_voltages(const Matrix& distance, Budget& budget) {
  const std::size_t n = distance.size();
  Matrix a(n, Row(n));
  for (std::size_t i = 1; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      if (j != i) {
        a[i][j] = -1 / distance[i][j];
        a[i][i] -= a[i][j];
      }
    }
    a[i][0] = 0;
  }
  budget.begin("harmonic-walk", n - 1);
  for (std::size_t p = 1; p < n; ++p) {
    const Fraction pivot = std::exchange(a[p][p], 1);
    for (Fraction& entry : a[p]) {
      entry /= pivot;
    }
    for (std::size_t i = 1; i < n; ++i) {
      if (i == p) {
        continue;
      }
      const Fraction factor = std::exchange(a[i][p], 0);
      for (std::size_t j = 1; j < n; ++j) {
        a[i][j] -= factor * a[p][j];
        budget.charge(a[i][j]);
      }
    }
    budget.end_round();
  }
  return a;
}

}  // namespace

std::uint64_t walk_states(std::size_t points) { return (points - 1) * (points - 2) * (points - 1); }

void Budget::begin(std::string_view name, std::size_t rounds) {
  name_ = name;
  rounds_ = rounds;
  rounds_done_ = 0;
  report();
}

void Budget::end_round() {
  ++rounds_done_;
  report();
}

void Budget::report() const {
  tell(progress_, {name_, spent_, "state", share_done(rounds_done_, rounds_)});
}

void Budget::charge(const Fraction& value) {
  // One round can be most of the work.
  constexpr std::uint64_t kChargesForNews = 256;
  if (++charges_ % kChargesForNews == 0) {
    report();
  }
  spent_ += 1 + mpz_sizeinbase(value.get_den_mpz_t(), 2) / 128;
  if (spent_ > limit_) {
    throw InputError(fmt::format(
        "the exact answer needs more than {} states, because long fractions count as several; {} "
        "had done {} of its {} rounds. Raise --max-states, or take fewer points, a shorter "
        "sequence, smaller tasks or rounder numbers",
        limit_, name_, rounds_done_, rounds_));
  }
}

std::optional<Flaw> find_flaw(const Matrix& distance, const std::vector<std::string>& names) {
  const std::size_t n = distance.size();
  const auto leg = [&](std::size_t i, std::size_t j) {
    return fmt::format("{} to {} is {}", quote(names[i]), quote(names[j]),
                       distance[i][j].get_str());
  };
  for (std::size_t i = 0; i < n; ++i) {
    if (distance[i][i] != 0) {
      return Flaw{i, leg(i, i) + "; the diagonal must be 0"};
    }
    for (std::size_t j = 0; j < i; ++j) {
      if (distance[i][j] != distance[j][i]) {
        return Flaw{i, leg(i, j) + ", but " + leg(j, i) + "; the matrix must be symmetric"};
      }
      if (distance[i][j] <= 0) {
        return Flaw{i, leg(i, j) + "; distances between points must be positive"};
      }
    }
  }
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t via = 0; via < n; ++via) {
        if (distance[i][j] > distance[i][via] + distance[via][j]) {
          return Flaw{i, leg(i, j) + ", but " + leg(i, via) + " and " + leg(via, j) +
                             "; by the triangle inequality no detour may be shorter"};
        }
      }
    }
  }
  return std::nullopt;
}

// Times a point's conductance, the mean step from it is n - 1. So the costs of reaching j are the
// voltages when that much current enters at every point and all of it leaves at j.
Matrix hitting_costs(const Matrix& distance, Budget& budget) {
  const std::size_t n = distance.size();
  const Matrix voltage = grounded_voltages(distance, budget);
  Row total(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (const Fraction& entry : voltage[i]) {
      total[i] += entry;
    }
  }
  Matrix cost(n, Row(n));
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      cost[i][j] = (n - 1) * (total[i] - total[j] + n * (voltage[j][j] - voltage[i][j]));
    }
  }
  return cost;
}

Expansion harmonic_expansion(const Matrix& distance, Budget& budget) {
  const Matrix cost = hitting_costs(distance, budget);
  Expansion worst;
  for (std::size_t i = 0; i < cost.size(); ++i) {
    for (std::size_t j = 0; j < cost.size(); ++j) {
      if (i != j && cost[i][j] > worst.value * distance[i][j]) {
        worst = {.value = cost[i][j] / distance[i][j], .from = i, .to = j};
      }
    }
  }
  return worst;
}

Traversal harmonic_traversal(const Matrix& distance, std::size_t start) {
  const std::size_t n = distance.size();
  Traversal walk{.points = {}, .moves = {}, .start = start, .coefficient = n * (n - 1)};
  for (std::size_t i = 0; i < n; ++i) {
    walk.points.push_back(i);
    auto& moves = walk.moves.emplace_back();
    Fraction total;
    for (std::size_t j = 0; j < n; ++j) {
      if (j != i) {
        total += moves.emplace_back(j, 1 / distance[i][j]).second;
      }
    }
    for (auto& move : moves) {
      move.second /= total;
    }
  }
  return walk;
}

Traversal cyclic_traversal(const Matrix& distance, const Points& tour, std::size_t start) {
  const std::size_t length = tour.size();
  Traversal cycle{.points = tour,
                  .moves = {},
                  .start = static_cast<std::size_t>(std::ranges::find(tour, start) - tour.begin()),
                  .coefficient = 0};
  for (std::size_t at = 0; at < length; ++at) {
    cycle.moves.push_back({{(at + 1) % length, 1}});
    std::vector<bool> reached(distance.size());
    Fraction travelled;
    for (std::size_t step = at + 1; step <= at + length; ++step) {
      const std::size_t point = tour[step % length];
      travelled += distance[tour[(step - 1) % length]][point];
      if (!reached[point]) {
        reached[point] = true;
        // An optimum that stays put pays one step's worth of tasks for the whole way back to it.
        const std::size_t paid = point == tour[at] ? tour[(at + 1) % length] : point;
        cycle.coefficient =
            std::max<Fraction>(cycle.coefficient, travelled / distance[tour[at]][paid]);
      }
    }
  }
  return cycle;
}

}  // namespace dicecache::metric
