#include "sim/analysis/ratio/stubborn_rounds.hpp"

#include <compare>

#include "hw/base/bits.hpp"
#include "sim/analysis/ratio/solver/game_graph.hpp"

namespace dicecache {
namespace {

struct Position {
  std::uint32_t shape;
  /// The groups that are lines of this round, and the one that is its new line; 0 if that is out.
  std::uint64_t in_round;
  std::uint64_t newest;

  auto operator<=>(const Position&) const = default;
};

bool hits_change_nothing(const std::vector<PolicyModel::Step>& steps, std::uint32_t shape,
                         std::size_t groups) {
  for (std::size_t group = 0; group < groups; ++group) {
    const PolicyModel::Outcome& outcome = steps[group].outcomes.front();
    if (steps[group].cost != 0 || outcome.shape != shape || outcome.requested_group != group) {
      return false;
    }
  }
  return true;
}

std::uint64_t follow_groups(std::uint64_t groups, const PolicyModel::Outcome& outcome) {
  std::uint64_t after = 0;
  for (; groups != 0; groups &= groups - 1) {
    const unsigned group = outcome.group_after[lowest_one(groups)];
    after |= group == PolicyModel::kGone ? 0 : bit(group);
  }
  return after;
}

}  // namespace

std::optional<Fraction> stubborn_rounds_ratio(PolicyModel& model, unsigned opt_ways,
                                              std::uint64_t max_states,
                                              const WorkProgress& progress) {
  GameGraph chain;
  Numbering<Position> positions;
  std::map<std::uint32_t, std::vector<PolicyModel::Step>> steps_of;
  positions.number_of({0, 0, 0});
  for (std::uint32_t node = 0; node < positions.size(); ++node) {
    Position position = positions[node];
    const std::size_t groups = model.groups(position.shape).size();
    std::vector<PolicyModel::Step>& steps = steps_of[position.shape];
    if (steps.empty()) {
      steps = model.steps(position.shape);
    }
    if (node > max_states || !hits_change_nothing(steps, position.shape, groups)) {
      return std::nullopt;
    }
    const bool starts_round = count_ones(position.in_round) == opt_ways;
    if (starts_round) {
      position.in_round &= ~position.newest;
      position.newest = 0;
    }
    const PolicyModel::Step& miss = steps[groups];
    std::vector<GameGraph::Branch> targets;
    for (const PolicyModel::Outcome& outcome : miss.outcomes) {
      const std::uint64_t loaded = bit(outcome.requested_group);
      const Position next{outcome.shape, follow_groups(position.in_round, outcome) | loaded,
                          position.newest == 0 ? loaded : follow_groups(position.newest, outcome)};
      targets.push_back({chain.fractions.number_of(outcome.chance), positions.number_of(next)});
    }
    chain.add_edge(chain.fractions.number_of(miss.cost), starts_round ? 1 : 0, targets);
    chain.end_node();
    tell(progress, {"following a fixed trace", positions.size(), "state"});
  }
  const GameValue value = solve_game(chain, progress);
  return value.is_infinite ? std::nullopt : std::optional(value.ratio);
}

}  // namespace dicecache
