#include "sim/analysis/ratio/solver/lumping.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "hw/base/bits.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61U) - 1;

std::uint64_t times_mod_prime(std::uint64_t left, std::uint64_t right) {
  __extension__ using Wide = unsigned __int128;
  return static_cast<std::uint64_t>(Wide{left} * right % kPrime);
}

/// Each fraction modulo the prime, so that sums of chances can be compared without building them.
std::vector<std::uint64_t> residues_of(const Numbering<Fraction>& fractions) {
  std::vector<std::uint64_t> residues(fractions.size());
  const mpz_class prime(kPrime);
  for (std::uint32_t number = 0; number < fractions.size(); ++number) {
    mpz_class inverse;
    mpz_invert(inverse.get_mpz_t(), fractions[number].get_den_mpz_t(), prime.get_mpz_t());
    residues[number] = mpz_class(fractions[number].get_num() * inverse % prime).get_ui();
  }
  return residues;
}

/// A hash of the node's lump and of its set of edges, with lumps in place of their ends.
std::uint64_t signature(const GameGraph& graph, const std::vector<std::uint64_t>& residues,
                        const std::vector<std::uint32_t>& lump_of, std::uint32_t node) {
  std::vector<std::uint64_t> hashes;
  for (const GameGraph::Edge& edge : graph.edges_of(node)) {
    std::uint64_t ends = 0;
    if (edge.by_chance == 0) {
      ends = scramble(lump_of[edge.to]) % kPrime;
    } else {
      for (const GameGraph::Branch& branch : graph.branches_of(edge)) {
        ends += times_mod_prime(residues[branch.chance], scramble(lump_of[branch.node]) % kPrime);
        ends %= kPrime;
      }
    }
    hashes.push_back(scramble(scramble(scramble(ends) + edge.cost) + edge.opt_cost));
  }
  std::ranges::sort(hashes);
  hashes.erase(std::unique(hashes.begin(), hashes.end()), hashes.end());
  std::uint64_t hash = lump_of[node];
  for (const std::uint64_t next : hashes) {
    hash = scramble(hash) + next;
  }
  return hash;
}

std::vector<LumpedGame::Move> lumped_moves(const GameGraph& graph,
                                           const std::vector<std::uint32_t>& lump_of,
                                           std::uint32_t node) {
  std::vector<LumpedGame::Move> moves;
  for (const GameGraph::Edge& edge : graph.edges_of(node)) {
    LumpedGame::Move move{graph.fractions[edge.cost], edge.opt_cost, {}};
    if (edge.by_chance == 0) {
      move.chances[lump_of[edge.to]] = 1;
    } else {
      for (const GameGraph::Branch& branch : graph.branches_of(edge)) {
        move.chances[lump_of[branch.node]] += graph.fractions[branch.chance];
      }
    }
    if (std::ranges::find(moves, move) == moves.end()) {
      moves.push_back(std::move(move));
    }
  }
  return moves;
}

}  // namespace

LumpedGame lump(const GameGraph& graph, std::uint32_t most_lumps, const WorkProgress& progress) {
  const std::vector<std::uint64_t> residues = residues_of(graph.fractions);
  LumpedGame game{std::vector<std::uint32_t>(graph.nodes()), {}};
  std::vector<std::uint32_t> examples;
  for (std::size_t lumps_before = 0; examples.empty() || examples.size() > lumps_before;) {
    lumps_before = examples.size();
    tell(progress, {"merging alike states", lumps_before, "position"});
    examples.clear();
    std::unordered_map<std::uint64_t, std::uint32_t> lumps;
    std::vector<std::uint32_t> refined(graph.nodes());
    for (std::uint32_t node = 0; node < graph.nodes(); ++node) {
      const auto [found, is_new] =
          lumps.try_emplace(signature(graph, residues, game.lump_of_node, node), examples.size());
      if (is_new) {
        examples.push_back(node);
      }
      refined[node] = found->second;
    }
    if (examples.size() > most_lumps) {
      throw OutOfReach("the game has over " + std::to_string(most_lumps) + " distinct positions");
    }
    game.lump_of_node = std::move(refined);
  }
  for (const std::uint32_t node : examples) {
    game.moves_of_lump.push_back(lumped_moves(graph, game.lump_of_node, node));
  }
  return game;
}

}  // namespace dicecache
