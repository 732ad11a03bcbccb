#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "sim/analysis/ratio/model/policy_model.hpp"
#include "sim/core/work_progress.hpp"

namespace dicecache {

/// The game between a policy and an adversary. Node 0 is the start, and nodes are numbered as a
/// breadth-first search finds them.
struct GameGraph {
  struct Edge {
    /// The policy's expected cost, as a number in `fractions`, and the adversary's cost.
    std::uint32_t cost;
    std::uint32_t opt_cost : 31;
    /// Whether `to` numbers a lottery and not a node.
    std::uint32_t by_chance : 1;
    std::uint32_t to;
  };

  struct Branch {
    /// A number in `fractions`.
    std::uint32_t chance;
    std::uint32_t node;
  };

  Numbering<Fraction> fractions;
  /// Node n's edges are from first_edge[n] up to first_edge[n + 1]; likewise a lottery's branches.
  std::vector<std::uint64_t> first_edge = {0};
  std::vector<Edge> edges;
  std::vector<std::uint64_t> first_branch = {0};
  std::vector<Branch> branches;

  std::uint32_t nodes() const { return static_cast<std::uint32_t>(first_edge.size() - 1); }
  bool has_lotteries() const { return !branches.empty(); }

  std::span<const Edge> edges_of(std::uint32_t node) const {
    return {edges.data() + first_edge[node], edges.data() + first_edge[node + 1]};
  }

  std::span<const Branch> branches_of(const Edge& edge) const {
    return {branches.data() + first_branch[edge.to], branches.data() + first_branch[edge.to + 1]};
  }

  /// Adds an edge to the node being built, which end_node() completes.
  void add_edge(std::uint32_t cost, std::uint32_t opt_cost, std::span<const Branch> targets) {
    Edge edge{cost, opt_cost & 0x7fffffffU, 0, targets[0].node};
    if (targets.size() > 1) {
      edge.by_chance = 1;
      edge.to = static_cast<std::uint32_t>(first_branch.size() - 1);
      branches.insert(branches.end(), targets.begin(), targets.end());
      first_branch.push_back(branches.size());
    }
    edges.push_back(edge);
  }

  void end_node() { first_edge.push_back(edges.size()); }
};

/// The most that the adversary can make the policy pay for each unit that it pays itself.
struct GameValue {
  bool is_infinite = false;
  Fraction ratio;
  /// The least function, nowhere negative, with cost + potential(to) - potential(from) at most
  /// ratio * opt_cost on every edge. Empty if the ratio is infinite.
  std::function<Fraction(std::uint32_t)> potential{};
  /// A cycle that attains the ratio, as a node and the index of an edge at each node in turn.
  /// Empty if that takes a lottery.
  std::uint32_t cycle_start = 0;
  std::vector<std::uint32_t> cycle{};
};

/// The largest ratio over the cycles that the start reaches, all through no lottery.
GameValue solve_cycles(const GameGraph& graph, const WorkProgress& progress = {});

/// The largest ratio of expected costs over all of the adversary's strategies. Throws OutOfReach.
GameValue solve_game(const GameGraph& graph, const WorkProgress& progress = {});

}  // namespace dicecache
