#include <algorithm>
#include <functional>
#include <map>
#include <tuple>

#include "sim/analysis/metric/metric.hpp"

namespace dicecache::metric {
namespace {

/// Probabilities by the share of a task that is left and the position just reached. Every move
/// lowers the share, so taking the largest first handles each entry once.
using Arrivals = std::map<std::pair<Fraction, std::size_t>, Fraction, std::greater<>>;

Fraction step_length(const Matrix& distance, const Traversal& traversal, std::size_t from,
                     std::size_t to) {
  return distance[traversal.points[from]][traversal.points[to]];
}

}  // namespace

Row mean_steps(const Matrix& distance, const Traversal& traversal) {
  Row mean(traversal.points.size());
  for (std::size_t at = 0; at < mean.size(); ++at) {
    for (const auto& [to, chance] : traversal.moves[at]) {
      mean[at] += chance * step_length(distance, traversal, at, to);
    }
  }
  return mean;
}

Fraction gambler_cost(const Matrix& distance, const Traversal& traversal, const Matrix& tasks,
                      Budget& budget) {
  const Row mean = mean_steps(distance, traversal);
  std::map<std::size_t, Fraction> odds = {{traversal.start, 1}};
  Fraction processing;
  budget.begin("gambler", tasks.size());
  for (const Row& task : tasks) {
    Arrivals arrivals;
    for (const auto& [at, probability] : std::exchange(odds, {})) {
      arrivals[{1, at}] = probability;
    }
    while (!arrivals.empty()) {
      const auto arrival = arrivals.extract(arrivals.begin());
      const auto& [left, at] = arrival.key();
      const Fraction& probability = arrival.mapped();
      const Fraction& rate = task[traversal.points[at]];
      const Fraction piece = std::min<Fraction>(left * rate, mean[at]);
      const Fraction heads = probability * piece / mean[at];
      processing += probability * piece;
      if (heads != probability) {
        budget.charge(odds[at] += probability - heads);
      }
      if (piece != 0) {
        const Fraction rest = left - piece / rate;
        for (const auto& [to, chance] : traversal.moves[at]) {
          budget.charge(arrivals[{rest, to}] += heads * chance);
        }
      }
    }
    budget.end_round();
  }
  // The coin is weighted so that each piece's expected move costs as much as the piece.
  return 2 * processing;
}

Fraction counter_cost(const Matrix& distance, const Traversal& traversal, const Matrix& tasks,
                      Budget& budget) {
  // By position, the next position, and the processing cost still to pay before going there.
  std::map<std::tuple<std::size_t, std::size_t, Fraction>, Fraction> odds;
  for (const auto& [to, chance] : traversal.moves[traversal.start]) {
    odds[{traversal.start, to, step_length(distance, traversal, traversal.start, to)}] = chance;
  }
  Fraction cost;
  budget.begin("counter", tasks.size());
  for (const Row& task : tasks) {
    Arrivals arrivals;
    const auto process = [&](std::size_t at, std::size_t to, const Fraction& due,
                             const Fraction& left, const Fraction& probability) {
      const Fraction& rate = task[traversal.points[at]];
      const Fraction work = left * rate;
      if (work < due) {
        cost += probability * work;
        budget.charge(odds[{at, to, due - work}] += probability);
      } else {
        cost += probability * (due + step_length(distance, traversal, at, to));
        budget.charge(arrivals[{left - due / rate, to}] += probability);
      }
      budget.charge(cost);
    };
    for (const auto& [state, probability] : std::exchange(odds, {})) {
      const auto& [at, to, due] = state;
      process(at, to, due, 1, probability);
    }
    while (!arrivals.empty()) {
      const auto arrival = arrivals.extract(arrivals.begin());
      const auto& [left, at] = arrival.key();
      for (const auto& [to, chance] : traversal.moves[at]) {
        process(at, to, step_length(distance, traversal, at, to), left, arrival.mapped() * chance);
      }
    }
    budget.end_round();
  }
  return cost;
}

// Costs are linear in time, so the optimum gains nothing by moving in the middle of a task.
Fraction optimal_task_cost(const Matrix& distance, std::size_t start, const Matrix& tasks,
                           Budget& budget) {
  Row least = distance[start];
  budget.begin("the tasks' optimum", tasks.size());
  for (const Row& task : tasks) {
    const Row before = least;
    for (std::size_t to = 0; to < least.size(); ++to) {
      for (std::size_t from = 0; from < least.size(); ++from) {
        least[to] = std::min<Fraction>(least[to], before[from] + distance[from][to]);
        budget.charge(least[to]);
      }
      least[to] += task[to];
    }
    budget.end_round();
  }
  return *std::ranges::min_element(least);
}

}  // namespace dicecache::metric
