// Longest paths under the weights cost - ratio * opt_cost, in whole numbers. Either they settle,
// and are the potential, or they run into a cycle with a higher ratio, which is tried next.
// Boost.Graph's and LEMON's solvers work in floating point or lack the ratio, and give no
// potential.

#include <algorithm>
#include <memory>
#include <utility>

#include "sim/analysis/ratio/solver/game_graph.hpp"

namespace dicecache {
namespace {

__extension__ using Int128 = __int128;

mpz_class widen(const mpz_class& value) { return value; }

/// Of a value that is not negative.
mpz_class widen(Int128 value) {
  return (mpz_class(static_cast<std::uint64_t>(value >> 64)) << 64) +
         static_cast<std::uint64_t>(value);
}

void narrow(const mpz_class& value, mpz_class& into) { into = value; }

void narrow(const mpz_class& value, Int128& into) {
  into = (Int128{mpz_class(value >> 64).get_ui()} << 64) + value.get_ui();
}

/// The nodes that the start reaches through no lottery: only there is a fixed trace sure to be.
std::vector<bool> surely_reached(const GameGraph& graph) {
  std::vector<bool> reached(graph.nodes(), !graph.has_lotteries());
  std::vector<std::uint32_t> pending = {0};
  reached[0] = true;
  while (!pending.empty()) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    for (const GameGraph::Edge& edge : graph.edges_of(node)) {
      if (edge.by_chance == 0 && !reached[edge.to]) {
        reached[edge.to] = true;
        pending.push_back(edge.to);
      }
    }
  }
  return reached;
}

template <class Integer>
class CycleSolver {
 public:
  CycleSolver(const GameGraph& graph, mpz_class denominator)
      : graph_(&graph), reached_(surely_reached(graph)), denominator_(std::move(denominator)) {}

  GameValue solve(const WorkProgress& progress) {
    restart();
    for (std::uint64_t rounds = 1; relax(); ++rounds) {
      tell(progress, {"looking for the worst cycle", rounds, "round"});
      if (take_best_cycle()) {
        if (value_.is_infinite) {
          return value_;
        }
        restart();
      }
    }
    value_.potential = [heights = std::make_shared<std::vector<Integer>>(std::move(heights_)),
                        scale = scale_](std::uint32_t node) {
      return Fraction(Fraction(widen((*heights)[node])) / scale);
    };
    return value_;
  }

 private:
  static constexpr std::uint32_t kStop = ~0U;

  void restart() {
    scale_ = lcm(denominator_, value_.ratio.get_den());
    narrow(mpz_class(value_.ratio * scale_), price_);
    gains_.resize(graph_->fractions.size());
    for (std::uint32_t number = 0; number < gains_.size(); ++number) {
      narrow(mpz_class(graph_->fractions[number] * scale_), gains_[number]);
    }
    heights_.assign(graph_->nodes(), Integer(0));
    choices_.assign(graph_->nodes(), kStop);
  }

  bool relax() {
    bool changed = false;
    Integer height;
    for (std::uint32_t node = graph_->nodes(); node-- > 0;) {
      if (!reached_[node]) {
        continue;
      }
      std::uint32_t index = 0;
      for (const GameGraph::Edge& edge : graph_->edges_of(node)) {
        if (edge.by_chance == 0) {
          height = gains_[edge.cost] + heights_[edge.to] - price_ * std::uint32_t{edge.opt_cost};
          if (height > heights_[node]) {
            heights_[node] = height;
            choices_[node] = index;
            changed = true;
          }
        }
        ++index;
      }
    }
    return changed;
  }

  const GameGraph::Edge& chosen(std::uint32_t node) const {
    return graph_->edges_of(node)[choices_[node]];
  }

  /// Every cycle among the choices has a positive weight.
  bool take_best_cycle() {
    bool found = false;
    std::vector<std::uint32_t> reached_from(graph_->nodes(), kStop);
    for (std::uint32_t start = 0; start < graph_->nodes() && !value_.is_infinite; ++start) {
      std::uint32_t node = start;
      while (reached_from[node] == kStop && choices_[node] != kStop) {
        reached_from[node] = start;
        node = chosen(node).to;
      }
      if (reached_from[node] == start) {
        consider_cycle(node);
        found = true;
      }
    }
    return found;
  }

  void consider_cycle(std::uint32_t start) {
    Fraction cost;
    std::uint64_t opt_cost = 0;
    std::vector<std::uint32_t> cycle;
    for (std::uint32_t node = start; node != start || cycle.empty(); node = chosen(node).to) {
      cost += graph_->fractions[chosen(node).cost];
      opt_cost += chosen(node).opt_cost;
      cycle.push_back(choices_[node]);
    }
    if (opt_cost == 0 || cost > value_.ratio * opt_cost) {
      value_.is_infinite = opt_cost == 0;
      value_.ratio = opt_cost == 0 ? Fraction(0) : Fraction(cost / opt_cost);
      value_.cycle_start = start;
      value_.cycle = std::move(cycle);
    }
  }

  const GameGraph* graph_;
  std::vector<bool> reached_;
  mpz_class denominator_;
  GameValue value_;
  /// Costs, the ratio and the heights are kept times this.
  mpz_class scale_;
  std::vector<Integer> gains_;
  Integer price_{};
  std::vector<Integer> heights_;
  std::vector<std::uint32_t> choices_;
};

}  // namespace

GameValue solve_cycles(const GameGraph& graph, const WorkProgress& progress) {
  mpz_class denominator = 1;
  Fraction highest_cost = 1;
  for (std::uint32_t number = 0; number < graph.fractions.size(); ++number) {
    denominator = lcm(denominator, graph.fractions[number].get_den());
    highest_cost = std::max(highest_cost, graph.fractions[number]);
  }
  // A ratio's denominator adds a cycle's cost to the adversary, and a height sums costs along a
  // path of under 2^40 edges. No edge costs the adversary more than some edge costs the policy.
  const mpz_class most(highest_cost + 1);
  const mpz_class largest = (denominator * most * most * most * graph.nodes()) << 40;
  if (mpz_sizeinbase(largest.get_mpz_t(), 2) < 127) {
    return CycleSolver<Int128>(graph, denominator).solve(progress);
  }
  return CycleSolver<mpz_class>(graph, denominator).solve(progress);
}

}  // namespace dicecache
