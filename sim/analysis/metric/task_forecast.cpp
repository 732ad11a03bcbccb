#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

#include "sim/analysis/metric/forecast.hpp"
#include "sim/analysis/metric/sketch.hpp"

namespace dicecache::metric {
namespace {

/// An amount at a position: the share of a task that is left, or what a counter has still to pay.
struct Spot {
  Sketch amount;
  std::size_t at = 0;
  /// For a counter, which of the position's moves it has drawn.
  std::size_t move = 0;
};

/// Hands out each distinct spot once. Two that are taken for one only make the count lower.
class Spots {
 public:
  void add(const Spot& spot) {
    constexpr std::uint64_t kSpread = 0x9e3779b97f4a7c15;
    if (seen_.insert(spot.amount.residue() * kSpread + spot.at * kMaxPoints + spot.move).second) {
      spots_.push_back(spot);
    }
  }

  bool empty() const { return taken_ == spots_.size(); }
  Spot take() { return spots_[taken_++]; }

 private:
  std::unordered_set<std::uint64_t> seen_;
  std::vector<Spot> spots_;
  std::size_t taken_ = 0;
};

/// Visits the states of gambler_cost() and counter_cost(). It does not follow a state whose next
/// move rounding leaves in doubt.
class TaskRehearsal {
 public:
  TaskRehearsal(const Matrix& distance, const Traversal& traversal, std::uint64_t limit)
      : traversal_(&traversal), limit_(limit), gamblers_{traversal.start} {
    const Row means = mean_steps(distance, traversal);
    for (std::size_t at = 0; at < means.size(); ++at) {
      means_.emplace_back(means[at]);
      std::vector<Sketch>& steps = steps_.emplace_back();
      for (const auto& move : traversal.moves[at]) {
        steps.emplace_back(distance[traversal.points[at]][traversal.points[move.first]]);
      }
    }
    for (std::size_t move = 0; move < steps_[traversal.start].size(); ++move) {
      counters_.add({steps_[traversal.start][move], traversal.start, move});
    }
  }

  /// False once the states are past the limit.
  bool serve(const Row& task) {
    rates_.clear();
    inverse_rates_.clear();
    for (const Fraction& rate : task) {
      rates_.emplace_back(rate);
      inverse_rates_.push_back(rate == 0 ? Sketch() : Sketch(1 / rate));
    }
    states_ += task.size() * task.size();  // the optimum's
    move_gamblers();
    move_counters();
    return fits();
  }

  std::uint64_t states() const { return states_; }

 private:
  bool fits() const { return states_ <= limit_; }

  void move_gamblers() {
    Spots arrivals;
    for (const std::size_t at : std::exchange(gamblers_, {})) {
      arrivals.add({whole_, at});
    }
    while (!arrivals.empty() && fits()) {
      const Spot left = arrivals.take();
      const std::size_t point = traversal_->points[left.at];
      const Sketch work = left.amount * rates_[point];
      const Sketch excess = work - means_[left.at];
      if (excess.is_negative()) {
        ++states_;
        gamblers_.insert(left.at);
      }
      const bool ends_task = excess.is_zero() || (excess.is_negative() && work.is_positive());
      if (ends_task || excess.is_positive()) {
        const Sketch rest = ends_task ? Sketch() : excess * inverse_rates_[point];
        for (const auto& move : traversal_->moves[left.at]) {
          ++states_;
          arrivals.add({rest, move.first});
        }
      }
    }
  }

  void move_counters() {
    Spots arrivals;
    const auto process = [&](const Spot& due, const Sketch& left) {
      states_ += 2;  // its own, and the total cost
      const std::size_t point = traversal_->points[due.at];
      const Sketch unpaid = due.amount - left * rates_[point];
      if (unpaid.is_positive()) {
        counters_.add({unpaid, due.at, due.move});
      } else if (unpaid.is_zero() || unpaid.is_negative()) {
        arrivals.add(
            {left - due.amount * inverse_rates_[point], traversal_->moves[due.at][due.move].first});
      }
    };
    for (Spots before = std::exchange(counters_, {}); !before.empty() && fits();) {
      process(before.take(), whole_);
    }
    while (!arrivals.empty() && fits()) {
      const Spot left = arrivals.take();
      for (std::size_t move = 0; move < steps_[left.at].size(); ++move) {
        process({steps_[left.at][move], left.at, move}, left.amount);
      }
    }
  }

  const Traversal* traversal_;
  std::uint64_t limit_;
  std::uint64_t states_ = 0;
  Sketch whole_{Fraction(1)};
  /// By position.
  std::vector<Sketch> means_;
  std::vector<std::vector<Sketch>> steps_;
  /// Of the task in hand, by point.
  std::vector<Sketch> rates_;
  std::vector<Sketch> inverse_rates_;
  /// Where each algorithm may be between two tasks.
  std::set<std::size_t> gamblers_;
  Spots counters_;
};

}  // namespace

Forecast forecast_tasks(const Matrix& distance, const Traversal& traversal, const Matrix& tasks,
                        std::uint64_t limit) {
  TaskRehearsal rehearsal(distance, traversal, limit);
  Forecast forecast;
  while (forecast.rounds < tasks.size() && rehearsal.serve(tasks[forecast.rounds])) {
    forecast = {forecast.rounds + 1, rehearsal.states()};
  }
  return forecast;
}

}  // namespace dicecache::metric
