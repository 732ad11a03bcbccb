// Strategy improvement in exact fractions, for an adversary who gains cost - ratio * opt_cost and
// may stop at any time. Either its values settle, and are the potential, or its strategy closes on
// itself with a higher ratio, which is tried next.

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>
#include <memory>
#include <utility>

#include "sim/analysis/ratio/solver/lumping.hpp"

namespace dicecache {
namespace {

constexpr std::uint32_t kMostLumps = 3000;

/// x = constant + the sum of factor * x[other].
struct Equation {
  Fraction constant;
  std::map<std::uint32_t, Fraction> factors;
};

/// Gauss-Jordan elimination, which leaves each solution in its equation's constant.
template <class OnPivot>
void eliminate(std::map<std::uint32_t, Equation>& equations, const OnPivot& on_pivot) {
  for (auto& [unknown, pivot] : equations) {
    on_pivot();
    if (const auto own = pivot.factors.extract(unknown)) {
      const Fraction scale = 1 / (1 - own.mapped());
      pivot.constant *= scale;
      for (auto& [other, factor] : pivot.factors) {
        factor *= scale;
      }
    }
    for (auto& [name, equation] : equations) {
      if (const auto term = equation.factors.extract(unknown)) {
        equation.constant += term.mapped() * pivot.constant;
        for (const auto& [other, factor] : pivot.factors) {
          equation.factors[other] += term.mapped() * factor;
        }
      }
    }
  }
}

class GameSolver {
 public:
  GameSolver(const GameGraph& graph, const WorkProgress& progress)
      : progress_(&progress), game_(lump(graph, kMostLumps, progress)) {
    restart();
  }

  GameValue solve() {
    while (improve() && !value_.is_infinite) {
      evaluate();
    }
    if (!value_.is_infinite) {
      value_.potential = [lumps = std::move(game_.lump_of_node), heights = std::move(heights_)](
                             std::uint32_t node) { return heights[lumps[node]]; };
    }
    return value_;
  }

 private:
  using Move = LumpedGame::Move;
  using Lumps = std::vector<std::uint32_t>;

  void count_equation() { tell(*progress_, {"solving the game", ++equations_solved_, "equation"}); }

  void restart() {
    heights_.assign(game_.moves_of_lump.size(), 0);
    choices_.assign(heights_.size(), nullptr);
  }

  Fraction gain(const Move& move) const { return move.cost - value_.ratio * move.opt_cost; }

  bool improve() {
    bool changed = false;
    for (std::size_t at = 0; at < heights_.size(); ++at) {
      Fraction best = heights_[at];
      for (const Move& move : game_.moves_of_lump[at]) {
        Fraction height = gain(move);
        for (const auto& [next, chance] : move.chances) {
          height += chance * heights_[next];
        }
        if (height > best) {
          best = height;
          choices_[at] = &move;
          changed = true;
        }
      }
    }
    return changed;
  }

  /// The strategy's strongly connected parts, each after those that it leads to.
  std::vector<Lumps> parts() const {
    boost::adjacency_list<> strategy(choices_.size());
    for (std::size_t at = 0; at < choices_.size(); ++at) {
      if (choices_[at] != nullptr) {
        for (const auto& [next, chance] : choices_[at]->chances) {
          boost::add_edge(at, next, strategy);
        }
      }
    }
    std::vector<std::size_t> part_of(choices_.size());
    std::vector<Lumps> parts(boost::strong_components(strategy, part_of.data()));
    for (std::uint32_t at = 0; at < part_of.size(); ++at) {
      parts[part_of[at]].push_back(at);
    }
    return parts;
  }

  bool is_closed(const Lumps& part) const {
    return std::ranges::all_of(part, [&](std::uint32_t at) {
      return std::ranges::all_of(choices_[at]->chances, [&](const auto& next) {
        return std::ranges::binary_search(part, next.first);
      });
    });
  }

  void evaluate() {
    for (const Lumps& part : parts()) {
      if (choices_[part.front()] == nullptr) {
        continue;
      }
      if (is_closed(part)) {
        take_ratio_of(part);
        restart();
        return;
      }
      std::map<std::uint32_t, Equation> equations;
      for (const std::uint32_t at : part) {
        Equation& equation = equations[at] = {gain(*choices_[at]), {}};
        for (const auto& [next, chance] : choices_[at]->chances) {
          if (std::ranges::binary_search(part, next)) {
            equation.factors[next] = chance;
          } else {
            equation.constant += chance * heights_[next];
          }
        }
      }
      eliminate(equations, [this] { count_equation(); });
      for (const auto& [at, equation] : equations) {
        heights_[at] = equation.constant;
      }
    }
  }

  /// The expected sum of `amount` on a round trip from the part's first lump.
  template <class Amount>
  Fraction round_trip(const Lumps& part, const Amount& amount) {
    std::map<std::uint32_t, Equation> equations;
    for (const std::uint32_t at : part) {
      equations[at] = {amount(*choices_[at]), choices_[at]->chances};
      equations[at].factors.erase(part.front());
    }
    eliminate(equations, [this] { count_equation(); });
    return equations[part.front()].constant;
  }

  void take_ratio_of(const Lumps& part) {
    const Fraction opt_cost = round_trip(part, [](const Move& move) { return move.opt_cost; });
    value_.is_infinite = opt_cost == 0;
    if (!value_.is_infinite) {
      value_.ratio = round_trip(part, [](const Move& move) { return move.cost; }) / opt_cost;
    }
  }

  const WorkProgress* progress_;
  std::uint64_t equations_solved_ = 0;
  LumpedGame game_;
  GameValue value_;
  std::vector<Fraction> heights_;
  /// Null where the adversary stops.
  std::vector<const Move*> choices_;
};

}  // namespace

GameValue solve_game(const GameGraph& graph, const WorkProgress& progress) {
  return graph.has_lotteries() ? GameSolver(graph, progress).solve()
                               : solve_cycles(graph, progress);
}

}  // namespace dicecache
