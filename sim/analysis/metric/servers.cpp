#include <algorithm>
#include <bit>
#include <map>

#include "sim/analysis/metric/forecast.hpp"
#include "sim/analysis/metric/metric.hpp"

namespace dicecache::metric {
namespace {

/// A probability or a cost for each set of occupied points.
using Placements = std::map<std::uint64_t, Fraction>;

std::uint64_t point_bit(std::size_t point) { return std::uint64_t{1} << point; }

std::uint64_t placement_of(const Points& servers) {
  std::uint64_t placement = 0;
  for (const std::size_t point : servers) {
    placement |= point_bit(point);
  }
  return placement;
}

/// The servers that may answer: the one already there, or else any.
Points candidates(std::uint64_t placement, std::size_t request) {
  if ((placement & point_bit(request)) != 0) {
    return {request};
  }
  Points points;
  for (; placement != 0; placement &= placement - 1) {
    points.push_back(static_cast<std::size_t>(std::countr_zero(placement)));
  }
  return points;
}

std::uint64_t after_move(std::uint64_t placement, std::size_t from, std::size_t to) {
  return (placement & ~point_bit(from)) | point_bit(to);
}

}  // namespace

Forecast forecast_servers(const Points& servers, const Points& requests, std::uint64_t limit) {
  Forecast forecast;
  std::vector<std::uint64_t> placements = {placement_of(servers)};
  for (const std::size_t request : requests) {
    std::vector<std::uint64_t> next;
    for (const std::uint64_t placement : placements) {
      for (const std::size_t from : candidates(placement, request)) {
        next.push_back(after_move(placement, from, request));
      }
      // The algorithm and the optimum each try every move.
      if (forecast.states + 2 * next.size() > limit) {
        return forecast;
      }
    }
    forecast = {forecast.rounds + 1, forecast.states + 2 * next.size()};
    std::ranges::sort(next);
    placements.assign(next.begin(), std::ranges::unique(next).begin());
  }
  return forecast;
}

Fraction harmonic_server_cost(const Matrix& distance, const Points& servers, const Points& requests,
                              Budget& budget) {
  Placements odds = {{placement_of(servers), 1}};
  Fraction cost;
  budget.begin("harmonic-servers", requests.size());
  for (const std::size_t request : requests) {
    Placements next;
    for (const auto& [placement, probability] : odds) {
      if ((placement & point_bit(request)) != 0) {
        budget.charge(next[placement] += probability);
        continue;
      }
      const Points movers = candidates(placement, request);
      Fraction nearness;
      for (const std::size_t from : movers) {
        nearness += 1 / distance[from][request];
      }
      // Probability times distance is the same for every server.
      const Fraction share = probability / nearness;
      cost += share * movers.size();
      for (const std::size_t from : movers) {
        budget.charge(next[after_move(placement, from, request)] +=
                      share / distance[from][request]);
      }
    }
    odds = std::move(next);
    budget.end_round();
  }
  return cost;
}

// In a metric it never pays to move a server before it is asked for.
Fraction optimal_server_cost(const Matrix& distance, const Points& servers, const Points& requests,
                             Budget& budget) {
  Placements least = {{placement_of(servers), 0}};
  budget.begin("the servers' optimum", requests.size());
  for (const std::size_t request : requests) {
    Placements next;
    for (const auto& [placement, so_far] : least) {
      for (const std::size_t from : candidates(placement, request)) {
        const Fraction cost = so_far + distance[from][request];
        budget.charge(cost);
        Fraction& best = next.try_emplace(after_move(placement, from, request), cost).first->second;
        best = std::min(best, cost);
      }
    }
    least = std::move(next);
    budget.end_round();
  }
  return std::ranges::min_element(least, {}, &Placements::value_type::second)->second;
}

}  // namespace dicecache::metric
