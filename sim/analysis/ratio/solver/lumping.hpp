#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sim/analysis/ratio/solver/game_graph.hpp"

namespace dicecache {

/// A game with those nodes merged that no play can tell apart, such as one set of lines in two
/// arrangements. Random at 8 ways shrinks from hundreds of nodes to a few dozen.
struct LumpedGame {
  struct Move {
    Fraction cost;
    std::uint32_t opt_cost;
    /// The chance of each next lump.
    std::map<std::uint32_t, Fraction> chances;

    bool operator==(const Move&) const = default;
  };

  std::vector<std::uint32_t> lump_of_node;
  std::vector<std::vector<Move>> moves_of_lump;
};

/// Throws OutOfReach past `most_lumps`.
LumpedGame lump(const GameGraph& graph, std::uint32_t most_lumps,
                const WorkProgress& progress = {});

}  // namespace dicecache
