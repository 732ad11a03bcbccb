#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sim/analysis/fraction.hpp"
#include "sim/analysis/layer_odds.hpp"

namespace dicecache {

/// A set of equitable-original from its first restart on. A restart keeps the cached lines, which
/// depend on the draws, so the layers do too: this is the distribution over them.
class RestartMixture {
 public:
  /// The tags in each layer, in order.
  using Layers = std::vector<std::vector<std::uint64_t>>;

  /// Restarts from `full`. `states` is the count over all sets, which this keeps up to date.
  RestartMixture(const Layers& full, std::uint64_t& states, std::uint64_t max_states);

  /// Returns the chance of a miss.
  Fraction request(std::uint64_t tag, LayerOdds& odds);

 private:
  using Mixture = std::map<Layers, Fraction>;

  void add(Mixture& mixture, Layers layers, const Fraction& chance);
  Mixture::node_type take(Mixture& mixture);
  void restart(Mixture pending);

  std::size_t restart_size_;
  std::uint64_t* states_;
  std::uint64_t max_states_;
  Mixture mixture_;
};

}  // namespace dicecache
