#include "sim/engine/opt/cheapest_flow.hpp"

// LEMON's capacity_scaling.h uses this header without including it.
#include <lemon/maps.h>
// The solver.
#include <lemon/capacity_scaling.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <utility>

#include "hw/base/error.hpp"

namespace dicecache {
namespace {

/// LEMON has no hook for progress. But it makes a heap for each search for a shortest path, and
/// takes each node out of it at most once.
class ReportingHeap : public lemon::BinHeap<std::int64_t, lemon::RangeMap<int>> {
 public:
  struct Listener {
    const std::function<void(double)>* on_share;
    double nodes;
    double most_searches;
    unsigned searches;
  };

  /// Of the solver that runs on this thread, which gives a heap nothing else of ours.
  static inline thread_local Listener listener;

  explicit ReportingHeap(lemon::RangeMap<int>& places)
      : BinHeap(places), searches_before_(listener.searches++) {}

  void pop() {
    constexpr unsigned kNodesForNews = 1U << 14U;
    BinHeap::pop();
    if (taken_++ % kNodesForNews == 0) {
      (*listener.on_share)((searches_before_ + (taken_ / listener.nodes)) / listener.most_searches);
    }
  }

 private:
  unsigned searches_before_;
  unsigned taken_ = 0;
};

}  // namespace

// One of the ways serves the current visit, and each of the others is a unit of flow through
// time. Node n is the moment before visit n. A unit either idles to the next node, or holds a
// line from just after one visit until its next, which saves a miss.
void plan_set(const NextUses& uses, const CacheConfig& cache, const Visits& visits,
              std::vector<bool>& stays, const std::function<void(double)>& on_share) {
  using Graph = lemon::StaticDigraph;
  const int last = static_cast<int>(visits.size()) - 1;
  const auto step_before = [&](int node) { return visits[static_cast<std::size_t>(node) - 1]; };
  std::vector<std::pair<int, int>> arcs;
  for (int node = 0; node < last; ++node) {
    arcs.emplace_back(node, node + 1);
    const std::uint64_t next_use =
        node == 0 ? NextUses::kNever : uses.steps()[step_before(node)].next_use;
    if (next_use != NextUses::kNever) {
      arcs.emplace_back(node, std::ranges::lower_bound(visits, next_use) - visits.begin());
    }
  }
  Graph graph;
  graph.build(last + 1, arcs.begin(), arcs.end());
  const auto holds_line = [&](std::size_t arc) {
    return arc != 0 && arcs[arc].first == arcs[arc - 1].first;
  };

  // Every unit pays the same toll for each node that it passes. That changes no choice, but it
  // leaves no arc negative, so the solver needs only one shortest path for each unit.
  constexpr auto kToll = static_cast<std::int64_t>(MissCosts::kMaxCost);
  const int units = static_cast<int>(cache.ways) - 1;
  Graph::ArcMap<int> capacities(graph, units);
  Graph::ArcMap<std::int64_t> costs(graph, kToll);
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    if (holds_line(index)) {
      const auto [from, to] = arcs[index];
      const std::uint64_t saving =
          cache.miss_costs.of(uses.line_address(uses.steps()[step_before(from)]));
      const Graph::Arc arc = Graph::arc(static_cast<int>(index));
      capacities[arc] = 1;
      costs[arc] = (kToll * (to - from)) - static_cast<std::int64_t>(saving);
    }
  }
  using Solver = lemon::CapacityScaling<Graph, int, std::int64_t>::SetHeap<ReportingHeap>::Create;
  ReportingHeap::listener = {.on_share = &on_share,
                             .nodes = static_cast<double>(visits.size()),
                             .most_searches = static_cast<double>(units),
                             .searches = 0};
  Solver solver(graph);
  solver.upperMap(capacities).costMap(costs).stSupply(Graph::node(0), Graph::node(last), units);
  constexpr int kNoScaling = 1;
  if (solver.run(kNoScaling) != Solver::OPTIMAL) {
    throw CheckFailure("opt found no cheapest schedule, though one always exists");
  }
  for (std::size_t index = 0; index < arcs.size(); ++index) {
    if (holds_line(index) && solver.flow(Graph::arc(static_cast<int>(index))) != 0) {
      stays[step_before(arcs[index].first)] = true;
    }
  }
  on_share(1);
}

}  // namespace dicecache
